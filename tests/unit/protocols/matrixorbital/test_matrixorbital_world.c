/* Matrix Orbital modules and the Adafruit backpack under the whole stack. */
#include "daemon/config/config.h"
#include "tests/support/world.h"

#define SECTION "[display lcd]\nprotocol = matrixorbital\nport = emulator\n"
#define FULL_16X2 "{'text': '0123456789abcdef\\nghijklmnopqrstuv'}"

static void assert_refused(const char *native, const char *code, const char *reason) {
    const struct outcome *outcome = world_send("lcd", "{'native': {%s}}", native);
    assert_string_equal(outcome->code, code);
    assert_contains(outcome->message, reason);
}

static void test_every_model_shows_accents_bars_and_outputs(void **state) {
    static const char *const models[] = {"lk", "vk", "lcd", "vfd", "adafruit"};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        world_start(SECTION "model = %s\ncolumns = 20\nrows = 2\n", models[i]);
        world_do("lcd", "{'line1': 'Küche 21°C é\\\\~', 'line2': {'bar': 11}, 'brightness': 50,"
                        " 'outputs': {'1': true}}");
        assert_string_equal(world_line("lcd", 1), "Küche 21°C é\\~");
        assert_string_equal(world_line("lcd", 2), "██▏");
        assert_int_equal(world_glass("lcd")->brightness, 50);
        assert_int_equal(world_glass("lcd")->switches[SWITCH_OUTPUTS], 1);
        world_stop(state);
    }
}

static void test_one_character_is_on_the_glass_in_the_time_of_five_bytes(void **state) {
    (void)state;
    world_start(SECTION);
    world_do("lcd", "{'text': 'Count 1'}");
    world_post("lcd", "{'text': 'Count 2'}");
    world_run(2700);
    assert_string_equal(world_line("lcd", 1), "Count 2");
    world_run(SECOND);
}

static void test_the_options_cover_both_sides_of_the_manuals(void **state) {
    (void)state;
    world_start(SECTION "model = vk\noutputs_inverted = true\nbrightness_inverted = true\n"
                        "emulator = output_on=v vfd_brightest=3\n");
    world_do("lcd", "{'brightness': 10, 'outputs': {'3': true}}");
    world_do("lcd", "{'native': {'command': 'output_on', 'output': 1}}");
    assert_int_equal(world_glass("lcd")->brightness, 25);
    assert_int_equal(world_glass("lcd")->switches[SWITCH_OUTPUTS], 5);
}

static void test_a_module_whose_answers_are_not_wired_still_works(void **state) {
    (void)state;
    world_start(SECTION "answers = false\ncolumns = 16\nrows = 2\n");
    world_do("lcd", FULL_16X2);
    assert_string_equal(world_line("lcd", 1), "0123456789abcdef");
    assert_refused("'command': 'read_version'", "unsupported", "answers = false");
}

static void test_keys_have_the_names_of_the_config(void **state) {
    (void)state;
    world_start(SECTION "keys = b:up E\n");
    world_poke("lcd", "{'key': 'up'}");
    world_poke("lcd", "{'key': 'E'}");
    world_run(SECOND);
    assert_string_equal(world_take_keys("lcd"), "up:press up:release E:press E:release");
}

static void test_a_bad_config_says_what_is_wrong(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {SECTION "keys = Z\n", "A to Y"},
        {SECTION "keys = A:a/b\n", "\"A:a/b\""},
        {SECTION "keys = A:\n", "\"A:\""},
        {SECTION "keys = A a\n", "repeats"},
        {SECTION "keys = A:up B:UP\n", "repeats"},
        {SECTION "model = lcd\nkeys = A\n", "no keypad"},
        {SECTION "model = adafruit\ncolumns = 21\n", "at most 20"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct problem problem;
        assert_null(config_parse(cases[i][0], strlen(cases[i][0]), "test.conf", false, &problem));
        assert_contains(problem.message, cases[i][1]);
    }
}

static void test_a_short_power_cut_is_healed_by_the_refresh(void **state) {
    (void)state;
    world_start(SECTION "columns = 16\nrows = 2\nrefresh = 2\n");
    world_do("lcd", FULL_16X2);
    world_poke("lcd", "{'power': false}");
    world_poke("lcd", "{'power': true}");
    world_run(SECOND);
    assert_string_equal(world_line("lcd", 1), "Welcome");
    WORLD_UNTIL(world_in_step("lcd"), 3 * SECOND);
    assert_false(world_detail("lcd", "auto_scroll"));
}

static void test_the_backpack_stores_only_real_changes(void **state) {
    (void)state;
    world_start(SECTION "model = adafruit\n");
    world_do("lcd", "{'text': 'Hello'}");
    world_do("lcd", "{'power': false}");
    world_do("lcd", "{'power': true}");
    world_run(200 * SECOND);
    assert_string_equal(world_line("lcd", 1), "Hello");
    assert_int_equal(world_emulator("lcd")->stores, 0);

    world_do("lcd", "{'brightness': 40}");
    world_do("lcd", FULL_16X2);
    world_take_sent("lcd");
    world_plug("lcd", false);
    world_run(SECOND);
    world_plug("lcd", true);
    world_run(200 * SECOND);
    assert_null(strstr(world_take_sent("lcd"), "FE 99"));
    assert_true(world_in_step("lcd"));
    assert_int_equal(world_emulator("lcd")->stores, 2);
}

static void test_the_backpack_is_restored_after_its_banner(void **state) {
    (void)state;
    world_start(SECTION "model = adafruit\nrefresh = 0\n");
    world_poke("lcd", "{'power': false}");
    world_do("lcd", "{'text': 'Unheard', 'brightness': 30}");
    world_poke("lcd", "{'power': true}");
    WORLD_UNTIL(strcmp(world_line("lcd", 1), "Unheard") == 0, 2 * SECOND);
    WORLD_UNTIL(world_glass("lcd")->brightness == 30, 100 * MSEC);
}

static void test_the_daemon_never_draws_while_the_module_remembers(void **state) {
    (void)state;
    world_start(SECTION);
    world_do("lcd", "{'native': {'command': 'remember', 'on': true}}");
    world_do("lcd", "{'native': {'command': 'auto_scroll_on'}}");
    assert_int_equal(world_emulator("lcd")->stores, 1);
    world_do("lcd", "{'text': 'Hi', 'brightness': 5}");
    assert_int_equal(world_emulator("lcd")->stores, 1);
}

static void test_text_returns_after_native_drawing(void **state) {
    (void)state;
    world_start(SECTION);
    world_do("lcd", "{'text': 'é'}");
    world_do("lcd", "{'native': {'command': 'init_horizontal_bar'}}");
    world_do("lcd", "{'native': {'command': 'place_horizontal_bar', 'column': 1, 'row': 2,"
                    " 'length': 6}}");
    world_do("lcd", "{'native': {'command': 'block_cursor_on'}}");
    assert_string_equal(world_line("lcd", 2), "█▏");
    world_do("lcd", "{'text': 'é'}");
    assert_string_equal(world_line("lcd", 1), "é");
    assert_string_equal(world_line("lcd", 2), "");
    assert_false(world_detail("lcd", "cursor"));
}

static void test_answers_are_decoded(void **state) {
    (void)state;
    world_start(SECTION);
    const struct outcome *outcome = world_do("lcd", "{'native': {'command': 'read_version'}}");
    assert_string_equal(outcome_text(outcome, "version"), "5.8");
    outcome = world_do("lcd", "{'native': {'command': 'read_module_type'}}");
    assert_int_equal(outcome_number(outcome, "type"), 9);
    world_do("lcd", "{'native': {'command': 'auto_transmit_off'}}");
    world_poke("lcd", "{'key': 'C', 'pressed': true}");
    outcome = world_do("lcd", "{'native': {'command': 'poll_keypad'}}");
    assert_string_equal(outcome_text(outcome, "key"), "C");
}

static void test_native_commands_are_checked_against_the_model(void **state) {
    (void)state;
    world_start(SECTION "model = vfd\nrows = 2\n");
    assert_refused("'command': 'set_contrast', 'level': 1", "unsupported", "model vfd");
    assert_refused("'command': 'poll_keypad'", "unsupported", "model vfd");
    assert_refused("'command': 'set_cursor', 'column': 1, 'row': 3", "invalid_command",
                   "at most 2");
    assert_refused("'command': 'output_on', 'output': 2", "invalid_command", "at most 1");
    assert_refused("'command': 'write', 'data': '41FE58'", "invalid_command", "FE");
    assert_refused("'command': 'set_startup_screen', 'data': '41'", "invalid_command", "40 bytes");
}

static void test_an_output_that_is_let_go_is_off(void **state) {
    (void)state;
    world_start(SECTION);
    world_do("lcd", "{'outputs': {'1': true, '2': true}}");
    world_do("lcd", "{'outputs': {'1': null}}");
    assert_int_equal(world_glass("lcd")->switches[SWITCH_OUTPUTS], 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(test_every_model_shows_accents_bars_and_outputs, world_stop),
        cmocka_unit_test_teardown(test_one_character_is_on_the_glass_in_the_time_of_five_bytes,
                                  world_stop),
        cmocka_unit_test_teardown(test_the_options_cover_both_sides_of_the_manuals, world_stop),
        cmocka_unit_test_teardown(test_a_module_whose_answers_are_not_wired_still_works,
                                  world_stop),
        cmocka_unit_test_teardown(test_keys_have_the_names_of_the_config, world_stop),
        cmocka_unit_test_teardown(test_a_bad_config_says_what_is_wrong, world_stop),
        cmocka_unit_test_teardown(test_a_short_power_cut_is_healed_by_the_refresh, world_stop),
        cmocka_unit_test_teardown(test_the_backpack_stores_only_real_changes, world_stop),
        cmocka_unit_test_teardown(test_the_backpack_is_restored_after_its_banner, world_stop),
        cmocka_unit_test_teardown(test_the_daemon_never_draws_while_the_module_remembers,
                                  world_stop),
        cmocka_unit_test_teardown(test_text_returns_after_native_drawing, world_stop),
        cmocka_unit_test_teardown(test_answers_are_decoded, world_stop),
        cmocka_unit_test_teardown(test_native_commands_are_checked_against_the_model, world_stop),
        cmocka_unit_test_teardown(test_an_output_that_is_let_go_is_off, world_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
