/* The whole stack against the emulated BIFC, on each side of what the manual leaves open. */
#include "tests/support/world.h"

#define BYTE_TIME (10 * SECOND / 2400)

static void board_start(const char *quirks) {
    world_start("[display led]\nprotocol = bifc\nport = emulator\nemulator = %s\n", quirks);
    world_run(SECOND);
}

static void on_both_sides(void (*scenario)(void)) {
    for (unsigned sides = 0; sides < 1 << 4; sides++) {
        AUTO_FREE char *quirks = must_format(
            "keeps_point=%u ready_after_error=%u bad_data=%s decode=%s brightness_prompt=%u",
            sides & 1, sides >> 1 & 1, sides & 4 ? "taken" : "refused",
            sides & 8 ? "code_b" : "hex", sides >> 3);
        if (sides > 0)
            assert_int_equal(world_stop(NULL), 0);
        board_start(quirks);
        scenario();
    }
}

/* Where a byte may earn no prompt, or `!` may come late. */
static void on_every_side_of_the_prompts(void (*scenario)(void)) {
    static const char *const commands[] = {"refused", "prompted", "silent"};
    static const char *const data[] = {"refused", "taken", "ignored"};
    for (unsigned sides = 0; sides < 3 * 3 * 4; sides++) {
        AUTO_FREE char *quirks =
            must_format("bad_command=%s bad_data=%s silent_brightness=%u ready_after_error=%u",
                        commands[sides % 3], data[sides / 3 % 3], sides / 9 % 2, sides / 18);
        if (sides > 0)
            assert_int_equal(world_stop(NULL), 0);
        board_start(quirks);
        scenario();
    }
}

static void assert_shows(const char *text) {
    world_do("led", "{'text': '%s', 'align': 'left'}", text);
    assert_string_equal(world_line("led", 1), text);
}

static void texts_show(void) {
    assert_shows("0123456789AbCdEF");
    assert_shows("9.8.7.6543210-HLP");
    assert_shows("1234.5");
    world_do("led", "{'brightness': 40}");
    assert_int_equal(world_detail("led", "level"), 6);
    world_run(20 * SECOND);
    assert_true(world_in_step("led"));
    assert_int_equal(display_traffic(world_display("led"))->timeouts, 0);
}

static void test_text_is_right_under_every_reading(void **state) {
    (void)state;
    on_both_sides(texts_show);
}

static void nothing_fails_once_online(void) {
    const struct traffic *traffic = display_traffic(world_display("led"));
    struct traffic before = *traffic;
    assert_shows("12.5");
    world_do("led", "{'brightness': 40}");
    assert_int_equal(world_detail("led", "level"), 6);
    world_do("led", "{'native': {'command': 'set_brightness', 'level': 2}}");
    assert_int_equal(world_detail("led", "level"), 2);
    world_run(70 * SECOND);
    assert_true(world_in_step("led"));
    assert_int_equal(traffic->retries, before.retries);
    assert_int_equal(traffic->timeouts, before.timeouts);
}

static void test_missing_and_late_prompts_are_no_failures(void **state) {
    (void)state;
    on_every_side_of_the_prompts(nothing_fails_once_online);
}

static void half_commands_are_left_for(usec_t time) {
    assert_shows("12.34");
    static const char *const starts[] = {"2", "I", "S", "R", "W", "W1", "W1F"};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        world_plug("led", false);
        for (const char *byte = starts[i]; *byte; byte++) {
            cable_inject(world_cable("led"), TO_DEVICE, (const uint8_t *)byte, 1);
            world_run(3 * BYTE_TIME);
        }
        world_plug("led", true);
        world_run(time);
        assert_true(world_in_step("led"));
        assert_string_equal(world_line("led", 1), "12.34");
        assert_int_equal(world_detail("led", "level"), 15);
    }
}

static void half_commands_are_left(void) {
    half_commands_are_left_for(2 * SECOND);
}

static void test_a_board_left_within_a_command_is_recovered(void **state) {
    (void)state;
    on_both_sides(half_commands_are_left);
}

static void half_commands_are_left_in_silence(void) {
    half_commands_are_left_for(3 * SECOND);
}

static void test_a_board_that_waits_in_silence_is_recovered(void **state) {
    (void)state;
    on_every_side_of_the_prompts(half_commands_are_left_in_silence);
}

/* The level would be taken for a position, and each byte after it for the one before. */
static void the_letter_of_a_brightness_is_lost(void) {
    assert_shows("1234");
    cable_plan_fault(world_cable("led"), TO_DEVICE, FAULT_DROP, 0, 0);
    world_do("led", "{'brightness': 20, 'line1': '5678'}");
    assert_string_equal(world_line("led", 1), "5678");
    assert_int_equal(world_detail("led", "level"), 3);
}

static void test_a_lost_byte_is_not_taken_for_a_missing_prompt(void **state) {
    (void)state;
    on_both_sides(the_letter_of_a_brightness_is_lost);
}

static void test_lines_leave_out_the_digits_that_are_not_fitted(void **state) {
    (void)state;
    world_start("[display led]\nprotocol = bifc\nport = emulator\n"
                "line1 = 7seg 4\nline2 = 7seg 4 at 8\nline3 = 7seg 2 reversed\n");
    world_take_sent("led");
    world_do("led", "{'line1': '1234', 'line2': '5678', 'line3': '90'}");
    assert_string_equal(world_take_sent("led"),
                        "30 31 31 32 32 33 33 34 38 35 39 36 41 37 42 38 44 39 43 30");
    assert_string_equal(world_line("led", 2), "5678");
    assert_string_equal(world_line("led", 3), "90");
}

static void test_a_restart_is_noticed_at_once(void **state) {
    (void)state;
    board_start("decode=hex");
    assert_shows("-5.2");
    world_poke("led", "{'power': false}");
    world_poke("led", "{'power': true}");
    assert_string_equal(world_line("led", 1), "");
    world_run(SECOND);
    assert_string_equal(world_line("led", 1), "-5.2");
    assert_int_equal(world_detail("led", "level"), 15);
}

static void test_an_idle_board_that_goes_away_is_missed(void **state) {
    (void)state;
    board_start("decode=hex");
    world_take_sent("led");
    world_run(10 * SECOND);
    assert_string_equal(world_take_sent("led"), "20 20");
    world_poke("led", "{'power': false}");
    WORLD_UNTIL(!display_is_online(world_display("led")), 7 * SECOND);
}

static void test_one_digit_takes_four_byte_times(void **state) {
    (void)state;
    board_start("decode=hex");
    assert_shows("1234");
    world_take_sent("led");
    const struct outcome *outcome = world_do("led", "{'line1': '1294'}");
    assert_string_equal(world_take_sent("led"), "32 39");
    assert_in_range(outcome->known_at - outcome->sent_at, 4 * BYTE_TIME, 4 * BYTE_TIME + MSEC);
}

static void test_a_slow_board_is_waited_for(void **state) {
    (void)state;
    board_start("work_time=0.02");
    assert_shows("3.14");
}

static void test_power_off_blanks_what_brightness_0_only_dims(void **state) {
    (void)state;
    board_start("decode=hex");
    assert_shows("8.8");
    world_do("led", "{'brightness': 0}");
    assert_string_equal(world_line("led", 1), "8.8");
    world_do("led", "{'power': false}");
    assert_string_equal(world_line("led", 1), "");
}

static void test_raw_segments_include_the_point(void **state) {
    (void)state;
    board_start("decode=hex");
    world_do("led", "{'line1': {'segments': [119, 133]}, 'align': 'left'}");
    const struct cell *cells = world_glass("led")->frame.cells;
    assert_int_equal(cells[0].pattern, 119);
    assert_int_equal(cells[1].pattern, 5);
    assert_true(cells[1].point);
}

static void test_native_effects_last_until_a_command_of_their_kind(void **state) {
    (void)state;
    board_start("decode=code_b");
    assert_shows("12");
    world_do("led", "{'native': {'command': 'write_decoded', 'position': 0, 'character': 12}}");
    world_do("led", "{'native': {'command': 'set_point', 'position': 1}}");
    assert_string_equal(world_line("led", 1), "H2.");
    assert_shows("13");

    world_do("led", "{'native': {'command': 'set_brightness', 'level': 2}}");
    assert_shows("14");
    assert_int_equal(world_detail("led", "level"), 2);
    world_do("led", "{'brightness': 100}");
    assert_int_equal(world_detail("led", "level"), 15);
}

static void test_the_emulator_loses_a_byte_sent_before_its_prompt(void **state) {
    (void)state;
    board_start("decode=hex");
    cable_inject(world_cable("led"), TO_DEVICE, BYTES('0', '1'));
    world_run(3 * BYTE_TIME);
    assert_int_equal(world_emulator("led")->lost_bytes, 1);
    world_forgive_losses();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(test_text_is_right_under_every_reading, world_stop),
        cmocka_unit_test_teardown(test_a_board_left_within_a_command_is_recovered, world_stop),
        cmocka_unit_test_teardown(test_missing_and_late_prompts_are_no_failures, world_stop),
        cmocka_unit_test_teardown(test_a_board_that_waits_in_silence_is_recovered, world_stop),
        cmocka_unit_test_teardown(test_a_lost_byte_is_not_taken_for_a_missing_prompt, world_stop),
        cmocka_unit_test_teardown(test_lines_leave_out_the_digits_that_are_not_fitted, world_stop),
        cmocka_unit_test_teardown(test_a_restart_is_noticed_at_once, world_stop),
        cmocka_unit_test_teardown(test_an_idle_board_that_goes_away_is_missed, world_stop),
        cmocka_unit_test_teardown(test_one_digit_takes_four_byte_times, world_stop),
        cmocka_unit_test_teardown(test_a_slow_board_is_waited_for, world_stop),
        cmocka_unit_test_teardown(test_power_off_blanks_what_brightness_0_only_dims, world_stop),
        cmocka_unit_test_teardown(test_raw_segments_include_the_point, world_stop),
        cmocka_unit_test_teardown(test_native_effects_last_until_a_command_of_their_kind,
                                  world_stop),
        cmocka_unit_test_teardown(test_the_emulator_loses_a_byte_sent_before_its_prompt,
                                  world_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
