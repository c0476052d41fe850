/* Crystalfontz modules on each side of what their data sheets leave open, and their fans. */
#include "tests/support/world.h"

#define SECTION "[display lcd]\nprotocol = crystalfontz\nport = emulator\n"

static double sensor_read(const char *name) {
    return outcome_number(world_do("lcd", "{'read': '%s'}", name), "value");
}

static const struct reading *reading_of(const char *name) {
    const struct display *display = world_display("lcd");
    int sensor = capabilities_find_sensor(display_capabilities(display), name);
    assert_true(sensor >= 0);
    return display_reading(display, sensor);
}

static void test_every_model_takes_full_contrast(void **state) {
    static const char *const models[] = {"cfa533", "cfa633", "cfa631", "cfa635"};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        world_start(SECTION "model = %s\n", models[i]);
        world_do("lcd", "{'text': 'Dark', 'contrast': 100}");
        assert_int_equal(world_detail("lcd", "contrast"), i < 2 ? 50 : 254);
        world_stop(state);
    }
}

static void test_the_module_decides_on_a_native_contrast_of_255(void **state) {
    const char *command = "{'native': {'command': 'set_contrast', 'contrast': 255}}";
    world_start(SECTION "emulator = top_contrast=255\n");
    world_do("lcd", "%s", command);
    assert_int_equal(world_detail("lcd", "contrast"), 255);
    world_stop(state);

    world_start(SECTION);
    assert_string_equal(world_send("lcd", "%s", command)->code, "device_error");
    world_do("lcd", "{'text': 'Still here'}");
}

static void test_arguments_that_a_model_refuses_are_explained(void **state) {
    static const char *const cases[][3] = {
        {"cfa533", "'set_cursor_style', 'style': 4", "at most 3"},
        {"cfa633", "'set_contrast', 'contrast': 0, 'fine': 80", "only the CFA533"},
        {"cfa633", "'set_live_display', 'slot': 0, 'item': '0200'", "1 byte, or 6"},
        {"cfa635", "'set_gpio', 'pin': 0, 'duty': 0, 'mode': 14", "drive 6 is reserved"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        world_start(SECTION "model = %s\n", cases[i][0]);
        assert_contains(world_send("lcd", "{'native': {'command': %s}}", cases[i][1])->message,
                        cases[i][2]);
        world_stop(state);
    }
    world_start(SECTION "model = cfa533\n");
    world_do("lcd", "{'native': {'command': 'set_contrast', 'contrast': 0, 'fine': 100}}");
    assert_int_equal(world_detail("lcd", "contrast"), 20);
}

static void test_early_firmware_and_a_successor_show_text_and_report_keys(void **state) {
    static const char *const sections[] = {"model = cfa633\nemulator = firmware=early",
                                           "emulator = successor=true"};
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        world_start(SECTION "%s\n", sections[i]);
        world_do("lcd", "{'text': 'Hello'}");
        world_poke("lcd", "{'key': 'up'}");
        world_run(SECOND);
        assert_string_equal(world_take_keys("lcd"), "up:press up:release");
        world_stop(state);
    }
}

static void test_key_legends_are_not_taken_for_a_restart(void **state) {
    (void)state;
    world_start(SECTION "model = cfa631\nrefresh = 0\n");
    world_do("lcd", "{'native': {'command': 'set_key_legends', 'show': 1, 'legends': '01020304'}}");
    world_run(10 * SECOND);
    assert_string_not_equal(world_line("lcd", 1), "");

    world_do("lcd", "{'text': 'Mine'}");
    world_poke("lcd", "{'power': false}");
    world_poke("lcd", "{'power': true}");
    world_run(6 * SECOND);
    assert_string_equal(world_line("lcd", 1), "Mine");
}

static void test_fan_commands_may_be_answered_as_the_sheet_prints(void **state) {
    (void)state;
    world_start(SECTION "emulator = fan_answers=as_printed\n");
    world_do(
        "lcd",
        "{'native': {'command': 'set_fan_power', 'fan1': 1, 'fan2': 2, 'fan3': 3, 'fan4': 4}}");
    world_do("lcd", "{'native': {'command': 'set_fan_filter', 'delays': '01010101'}}");
    assert_int_equal(outcome_number(world_do("lcd", "{'native': 'read_fan_power'}"), "fan3"), 3);
}

static void test_a_temperature_tells_the_byte_order(void **state) {
    static const char *const orders[] = {"low_first", "high_first"};
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        world_start(SECTION "emulator = byte_order=%s\n", orders[i]);
        world_poke("lcd", "{'sensor': 'temperature', 'value': 21.5}");
        world_poke("lcd", "{'sensor': 'fan1', 'value': 1200}");
        assert_true(sensor_read("temperature") == 21.5);
        assert_true(sensor_read("fan1") == 1200);
        world_poke("lcd", "{'sensor': 'temperature', 'value': 32}"); /* possible either way */
        world_run(2 * SECOND);
        assert_true(sensor_read("temperature") == 32);
        world_stop(state);
    }
    world_start(SECTION "probes = 0\nbyte_order = high_first\nemulator = byte_order=high_first\n");
    world_poke("lcd", "{'sensor': 'fan1', 'value': 1200}");
    assert_true(sensor_read("fan1") == 1200);
}

static void test_a_polled_fan_is_published_at_its_interval_and_after_a_restart(void **state) {
    (void)state;
    world_start(SECTION "sensors = fan2:10\n");
    WORLD_UNTIL(reading_of("fan2")->valid, SECOND);
    world_run(25 * SECOND);
    assert_int_equal(world_event_count("lcd", EVENT_SENSOR), 3);
    assert_int_equal(world_detail("lcd", "fan_reporting"), 2);

    world_poke("lcd", "{'power': false}");
    world_poke("lcd", "{'sensor': 'fan2', 'value': 3000}");
    world_poke("lcd", "{'power': true}");
    WORLD_UNTIL(reading_of("fan2")->value == 3000, 20 * SECOND);
}

/* A fan that reports is pushed to full power for a moment, twice a second. */
static void test_a_fan_reports_only_while_someone_wants_it_to(void **state) {
    (void)state;
    world_start(SECTION);
    world_run(20 * SECOND);
    assert_int_equal(world_detail("lcd", "fan_reporting"), 0);
    world_do("lcd", "{'native': {'command': 'set_fan_reporting', 'fans': 8}}");
    sensor_read("fan1");
    assert_int_equal(world_detail("lcd", "fan_reporting"), 9);
    world_run(5 * SECOND);
    assert_int_equal(world_detail("lcd", "fan_reporting"), 8);
}

static void test_only_a_measured_speed_is_a_value(void **state) {
    (void)state;
    world_start(SECTION "fan_pulses = 4\n");
    world_poke("lcd", "{'sensor': 'fan1', 'value': 2000}");
    world_poke("lcd", "{'sensor': 'fan2', 'value': 0}");
    world_poke("lcd", "{'sensor': 'fan3', 'value': 100}");
    world_poke("lcd", "{'sensor': 'fan4', 'value': 90000}");
    assert_true(sensor_read("fan1") == 1000);
    assert_true(sensor_read("fan2") == 0);
    assert_contains(world_send("lcd", "{'read': 'fan3'}")->message, "too slowly");
    assert_contains(world_send("lcd", "{'read': 'fan4'}")->message, "no reading");
}

static void test_a_module_without_fans_goes_on_without_them(void **state) {
    static const char *const sections[] = {"model = cfa533",
                                           "sensors = fan1\nemulator = cooling_board=false"};
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        world_start(SECTION "%s\n", sections[i]);
        world_run(SECOND);
        assert_string_equal(world_send("lcd", "{'read': 'fan1'}")->code, "unsupported");
        world_take_sent("lcd");
        world_run(30 * SECOND);
        assert_null(strstr(world_take_sent("lcd"), "10 01"));
        assert_true(world_in_step("lcd"));
        world_stop(state);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(test_every_model_takes_full_contrast, world_stop),
        cmocka_unit_test_teardown(test_the_module_decides_on_a_native_contrast_of_255, world_stop),
        cmocka_unit_test_teardown(test_arguments_that_a_model_refuses_are_explained, world_stop),
        cmocka_unit_test_teardown(test_early_firmware_and_a_successor_show_text_and_report_keys,
                                  world_stop),
        cmocka_unit_test_teardown(test_key_legends_are_not_taken_for_a_restart, world_stop),
        cmocka_unit_test_teardown(test_fan_commands_may_be_answered_as_the_sheet_prints,
                                  world_stop),
        cmocka_unit_test_teardown(test_a_temperature_tells_the_byte_order, world_stop),
        cmocka_unit_test_teardown(
            test_a_polled_fan_is_published_at_its_interval_and_after_a_restart, world_stop),
        cmocka_unit_test_teardown(test_a_fan_reports_only_while_someone_wants_it_to, world_stop),
        cmocka_unit_test_teardown(test_only_a_measured_speed_is_a_value, world_stop),
        cmocka_unit_test_teardown(test_a_module_without_fans_goes_on_without_them, world_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
