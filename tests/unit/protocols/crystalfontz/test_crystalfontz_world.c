/* The four Crystalfontz modules under the whole stack. */
#include "protocols/registry.h"
#include "tests/support/world.h"

#define SECTION "[display lcd]\nprotocol = crystalfontz\nport = emulator\n"

static void cut_power_for_an_instant(void) {
    world_poke("lcd", "{'power': false}");
    world_poke("lcd", "{'power': true}");
    world_run(SECOND / 2);
}

static void test_every_model_shows_text_and_reports_keys(void **state) {
    static const char *const cases[][3] = {
        {"cfa533", "exit", "exit:press exit:release"},
        {"cfa631", "lower_left", "lower_left:press lower_left:release"},
        {"cfa633", "up", "up:press up:release"},
        {"cfa635", "enter", "enter:press enter:release"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        world_start(SECTION "model = %s\n", cases[i][0]);
        world_poke("lcd", "{'key': '%s'}", cases[i][1]);
        world_do("lcd", "{'text': 'Grüße [21°] $ł`~\\nx', 'brightness': 35, 'contrast': 100}");
        assert_string_equal(world_line("lcd", 1), "Grüße [21°] $ł`~");
        assert_true(world_in_step("lcd"));
        assert_int_equal(world_glass("lcd")->brightness, 35);
        world_run(SECOND);
        assert_string_equal(world_take_keys("lcd"), cases[i][2]);
        world_stop(state);
    }
}

static void test_early_firmware_gets_whole_lines(void **state) {
    (void)state;
    world_start(SECTION "model = cfa633\nbaud = 19200\nemulator = firmware=early\n");
    world_do("lcd", "{'text': 'one\\ntwo'}");
    world_do("lcd", "{'line2': 'too'}");
    assert_string_equal(world_line("lcd", 1), "one");
    assert_string_equal(world_line("lcd", 2), "too");
}

static void test_another_model_is_named_in_the_error(void **state) {
    (void)state;
    struct problem problem;
    const struct protocol *protocol = protocol_find("crystalfontz", &problem);
    world_start(SECTION);
    struct emulator *emulator = world_emulator("lcd");
    const struct setup *configured = emulator->setup;
    struct setup other = {.options = values_new(protocol->options)};
    assert_true(
        values_set_list(protocol->options, other.options, "option", "model=cfa633", &problem));
    emulator->setup = &other;
    emulator->model->build(emulator);
    emulator->setup = configured;
    values_free(protocol->options, other.options);
    cut_power_for_an_instant();
    WORLD_UNTIL(world_log_count("this is a CFA633, not a CFA635; change the option model"),
                9 * SECOND);
}

static void test_what_the_module_draws_by_itself_yields_to_text(void **state) {
    static const char *const cases[][2] = {
        {"cfa631", "'set_key_legends', 'show': 1, 'legends': '01020304'"},
        {"cfa633", "'set_live_display', 'slot': 7, 'item': '020003000000'"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        world_start(SECTION "model = %s\n", cases[i][0]);
        world_do("lcd", "{'native': {'command': %s}}", cases[i][1]);
        assert_string_not_equal(world_line("lcd", 1), "");
        world_do("lcd", "{'text': 'Mine'}");
        assert_string_equal(world_line("lcd", 1), "Mine");
        world_stop(state);
    }
}

static void test_leds_light_by_name(void **state) {
    (void)state;
    world_start(SECTION);
    world_do("lcd", "{'leds': {'green1': true, 'red2': true, 'red4': true}}");
    world_do("lcd", "{'leds': {'red4': false}}");
    assert_int_equal(world_glass("lcd")->switches[SWITCH_LEDS], 0x21);
}

static void test_a_restart_between_two_packets_is_noticed(void **state) {
    static const char *const texts[] = {"plain", "ąćęłńśźż"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        world_start(SECTION "refresh = 0\nsensors = none\n");
        world_do("lcd", "{'text': '%s'}", texts[i]);
        world_take_sent("lcd");
        world_run(9 * SECOND);
        assert_string_equal(world_take_sent("lcd"), "0A 01 78 A1 53 0A 01 78 A1 53");
        cut_power_for_an_instant();
        WORLD_UNTIL(strcmp(world_line("lcd", 1), texts[i]) == 0, 5 * SECOND);
        world_stop(state);
    }
}

static void test_a_restart_is_noticed_after_the_boot_state_was_stored(void **state) {
    (void)state;
    world_start(SECTION "refresh = 0\nsensors = none\n");
    world_do("lcd", "{'text': 'Booting', 'native': {'command': 'store_boot_state'}}");
    world_do("lcd", "{'text': 'Running'}");
    cut_power_for_an_instant();
    assert_string_equal(world_line("lcd", 1), "Booting");
    WORLD_UNTIL(world_in_step("lcd"), 5 * SECOND);
    assert_int_equal(world_emulator("lcd")->stores, 1);
}

static void test_a_reboot_is_followed_by_a_restore(void **state) {
    (void)state;
    world_start(SECTION);
    world_do("lcd", "{'text': 'Kept', 'native': {'command': 'reboot'}}");
    assert_int_equal(world_detail("lcd", "restarts"), 1);
    WORLD_UNTIL(world_in_step("lcd"), 3 * SECOND);
}

static void test_polling_a_probe_delays_no_text(void **state) {
    (void)state;
    world_start(SECTION);
    WORLD_UNTIL(world_detail("lcd", "reporting"), 100 * MSEC);
    const struct outcome *outcome = world_do("lcd", "{'text': 'Now'}");
    assert_in_range(outcome->known_at - outcome->sent_at, 0, 3 * MSEC);
    WORLD_UNTIL(world_event_count("lcd", EVENT_SENSOR), 2 * SECOND);
    cut_power_for_an_instant();
    WORLD_UNTIL(world_detail("lcd", "reporting"), 5 * SECOND);
}

static void test_probes_report_only_once_they_are_read(void **state) {
    (void)state;
    world_start(SECTION "sensors = none\nprobes = 2\nemulator = probes=2\n");
    world_poke("lcd", "{'sensor': 'temperature2', 'value': -12.5}");
    world_run(20 * SECOND);
    assert_int_equal(world_detail("lcd", "reporting"), 0);
    const struct outcome *outcome = world_do("lcd", "{'read': 'temperature2'}");
    assert_float_equal(outcome_number(outcome, "value"), -12.5, 0.001);
}

static void test_a_missing_or_damaged_probe_gives_no_value(void **state) {
    static const char *const cases[][2] = {
        {"probes=0", "unsupported"},
        {"probes=0 no_probe=error", "unsupported"},
        {"probe_crc=bad", "device_error"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        world_start(SECTION "emulator = %s\n", cases[i][0]);
        assert_string_equal(world_send("lcd", "{'read': 'temperature'}")->code, cases[i][1]);
        world_run(30 * SECOND);
        assert_int_equal(world_event_count("lcd", EVENT_SENSOR), 0);
        assert_true(world_in_step("lcd"));
        world_stop(state);
    }
}

static void test_answers_are_decoded(void **state) {
    (void)state;
    world_start(SECTION);
    const struct outcome *outcome = world_do("lcd", "{'native': {'command': 'read_version'}}");
    assert_string_equal(outcome_text(outcome, "version"), "CFA635:h1.5,v1.9");
    world_do("lcd", "{'native': {'command': 'write', 'column': 1, 'row': 3, 'data': '3132'}}");
    outcome = world_do("lcd", "{'native': {'command': 'read_memory', 'address': 224}}");
    assert_string_equal(outcome_text(outcome, "data"), "2031322020202020");
    world_poke("lcd", "{'key': 'down', 'pressed': true}");
    outcome = world_do("lcd", "{'native': {'command': 'read_keypad'}}");
    assert_int_equal(outcome_number(outcome, "down"), 0x20);
}

static void test_native_commands_are_checked_against_the_model(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"'read_fan_power'", "the CFA533 has no such command"},
        {"'set_contrast', 'contrast': 51", "at most 50"},
        {"'set_cursor', 'column': 0, 'row': 2", "at most 1"},
        {"'set_gpio', 'pin': 5, 'duty': 0", "at most 4"},
        {"'write', 'column': 15, 'row': 0, 'data': '3132'", "16 columns"},
    };
    world_start(SECTION "model = cfa533\n");
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(world_send("lcd", "{'native': {'command': %s}}", cases[i][0])->message,
                        cases[i][1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(test_every_model_shows_text_and_reports_keys, world_stop),
        cmocka_unit_test_teardown(test_early_firmware_gets_whole_lines, world_stop),
        cmocka_unit_test_teardown(test_another_model_is_named_in_the_error, world_stop),
        cmocka_unit_test_teardown(test_what_the_module_draws_by_itself_yields_to_text, world_stop),
        cmocka_unit_test_teardown(test_leds_light_by_name, world_stop),
        cmocka_unit_test_teardown(test_a_restart_between_two_packets_is_noticed, world_stop),
        cmocka_unit_test_teardown(test_a_restart_is_noticed_after_the_boot_state_was_stored,
                                  world_stop),
        cmocka_unit_test_teardown(test_a_reboot_is_followed_by_a_restore, world_stop),
        cmocka_unit_test_teardown(test_polling_a_probe_delays_no_text, world_stop),
        cmocka_unit_test_teardown(test_probes_report_only_once_they_are_read, world_stop),
        cmocka_unit_test_teardown(test_a_missing_or_damaged_probe_gives_no_value, world_stop),
        cmocka_unit_test_teardown(test_answers_are_decoded, world_stop),
        cmocka_unit_test_teardown(test_native_commands_are_checked_against_the_model, world_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
