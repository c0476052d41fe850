/* Super LCDs that read their manual otherwise, and pins that something else is wired to. */
#include "tests/support/world.h"

#define SECTION "[display lcd]\nprotocol = superlcd\nport = emulator\n"
#define GRAPH "{'graphs': [{'channel': 0}]}"

static void assert_lines(const char *top, const char *bottom) {
    assert_string_equal(world_line("lcd", 1), top);
    assert_string_equal(world_line("lcd", 2), bottom);
}

static void power_cut(void) {
    world_poke("lcd", "{'power': false}");
    world_run(2 * SECOND);
    world_poke("lcd", "{'power': true}");
    world_run(2 * SECOND);
}

static bool has_thermometer(void) {
    return !display_capabilities(world_display("lcd"))->sensors[0].absent;
}

static void test_a_blank_last_cell_is_right_whenever_the_module_scrolls(void **state) {
    for (unsigned sides = 0; sides < 4; sides++) {
        world_start(SECTION "emulator = scroll=%s mode_clears=%u\n",
                    sides & 1 ? "at_once" : "later", sides >> 1);
        world_do("lcd", "{'text': 'Hello\\nWorld'}");
        world_run(61 * SECOND);
        assert_lines("Hello", "World");

        world_do("lcd", "{'text': 'abcdefghijklmnopqrst\\nABCDEFGHIJKLMNOPQRST'}");
        world_do("lcd", "{'line2': 'ABCDEFGHIJKLMNOPQRS'}");
        assert_lines("abcdefghijklmnopqrst", "ABCDEFGHIJKLMNOPQRS");

        world_do("lcd", "{'line1': 'abcdefghijklmnopqrs', 'line2': " GRAPH "}");
        assert_lines("abcdefghijklmnopqrs", "");
        world_run(61 * SECOND);
        assert_lines("abcdefghijklmnopqrs", "");
        world_stop(state);
    }
}

static void test_a_repaint_heals_the_last_cell(void **state) {
    (void)state;
    world_start(SECTION "sensors = none\nemulator = mode_clears=false\n");
    world_do("lcd", "{'text': 'Hello'}");
    cable_inject(world_cable("lcd"), TO_DEVICE, BYTES(0x80, 39, '!'));
    world_run(SECOND);
    assert_lines("Hello", "                   !");
    world_run(60 * SECOND);
    assert_lines("Hello", "");
}

static void test_locations_may_count_from_1(void **state) {
    (void)state;
    world_start(SECTION "line1_address = 1\nemulator = line1_address=1\n");
    world_do("lcd", "{'text': 'Hello\\nWorld'}");
    world_do("lcd", "{'text': 'Jello\\nWorlds'}");
    assert_lines("Jello", "Worlds");
}

static void test_without_a_quirk_the_emulator_counts_as_the_options_say(void **state) {
    (void)state;
    world_start(SECTION "line1_address = 1\nline2_address = 64\n");
    world_do("lcd", "{'text': 'Hello\\nWorld'}");
    world_do("lcd", "{'text': 'Jello\\nWorlds'}");
    assert_lines("Jello", "Worlds");
}

static void test_an_ack_may_come_before_the_data(void **state) {
    (void)state;
    world_start(SECTION "emulator = acks_reads=true\n");
    world_poke("lcd", "{'sensor': 'temperature', 'value': 12.5}");
    world_do("lcd", "{'text': 'Hello', 'outputs': {'1': true}}");
    assert_true(outcome_number(world_do("lcd", "{'read': 'temperature'}"), "value") == 12.5);
    world_run(70 * SECOND);
    assert_lines("Hello", "");
    assert_int_equal(display_traffic(world_display("lcd"))->timeouts, 0);
}

static void test_parts_that_turn_up_later_are_found(void **state) {
    (void)state;
    world_start(SECTION "refresh = 0\nemulator = warm_up=2\n");
    world_run(SECOND);
    assert_false(has_thermometer());
    assert_string_equal(world_send("lcd", "{'backlight': true}")->code, "unsupported");
    world_run(25 * SECOND);
    assert_true(has_thermometer() && display_reading(world_display("lcd"), 0)->valid);
    assert_int_equal(world_glass("lcd")->brightness, 100);
    world_do("lcd", "{'backlight': false}");
    assert_int_equal(world_glass("lcd")->brightness, 0);
}

static void test_a_read_finds_the_thermometer_at_once(void **state) {
    (void)state;
    world_start(SECTION "sensors = none\nemulator = warm_up=2\n");
    assert_string_equal(world_send("lcd", "{'read': 'temperature'}")->code, "unsupported");
    world_run(2 * SECOND);
    world_do("lcd", "{'read': 'temperature'}");
    assert_true(has_thermometer());
}

static unsigned occurrences(const char *text, const char *part) {
    unsigned count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

static void test_missing_parts_are_rarely_asked_for(void **state) {
    (void)state;
    world_start(SECTION "sensors = temperature:1\nemulator = thermometer=silent backlight=nak\n");
    world_run(1800 * SECOND);
    world_take_sent("lcd");
    world_run(1205 * SECOND);
    const char *sent = world_take_sent("lcd");
    assert_int_equal(occurrences(sent, "FF 04 0E EF"), 2);
    assert_int_equal(occurrences(sent, "FF 05 0D 01 EE"), 2);
    assert_int_equal(world_log_count("has no"), 2);
}

static void test_the_peak_meter_outlasts_a_power_cut_unless_another_is_stored(void **state) {
    (void)state;
    world_start(SECTION);
    world_do("lcd", "{'native': {'command': 'set_peak', 'delay': 15, 'trailer': true}}");
    power_cut();
    assert_int_equal(world_detail("lcd", "peak_meter"), 0x8F);
    world_do("lcd", "{'native': {'command': 'store_peak', 'delay': 3}}");
    power_cut();
    assert_int_equal(world_detail("lcd", "peak_meter"), 3);
}

static void test_only_the_listed_pins_are_ever_driven(void **state) {
    const char *direction = "{'native': {'command': 'set_dig_direction', 'inputs': %u}}";
    world_start(SECTION "outputs = 6, pin2\n");
    assert_contains(world_send("lcd", "{'outputs': {'3': false}}")->message, "2, 6");
    world_do("lcd", "{'outputs': {'6': true}}");
    assert_int_equal(world_detail("lcd", "inputs"), 0xBF);
    assert_contains(world_send("lcd", direction, 0xB3)->message, "pin 3 is not in the option");
    world_do("lcd", direction, 0xBB);
    world_stop(state);

    world_start(SECTION "outputs = none\n");
    assert_string_equal(world_send("lcd", "{'outputs': {'0': true}}")->code, "unsupported");
    world_stop(state);

    world_start(SECTION "keys = pin0:low\n");
    world_do("lcd", direction, 0);
}

static void test_null_makes_a_pin_an_input_without_driving_it_low_first(void **state) {
    (void)state;
    world_start(SECTION "sensors = none\n");
    world_poke("lcd", "{'sensor': 'pin2', 'value': 1}");
    world_do("lcd", "{'outputs': {'2': true, '3': false}}");
    const struct outcome *outcome = world_post("lcd", "{'outputs': {'2': null, '3': true}}");
    WORLD_UNTIL(outcome->known || !((int)world_detail("lcd", "pins") & 0x04), SECOND);
    assert_int_equal(world_detail("lcd", "pins"), 0x0C);
    assert_int_equal(world_detail("lcd", "inputs"), 0xF7);
    power_cut();
    world_do("lcd", "{'outputs': {'3': null}}");
    assert_int_equal(world_detail("lcd", "inputs"), 0xFF);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(test_a_blank_last_cell_is_right_whenever_the_module_scrolls,
                                  world_stop),
        cmocka_unit_test_teardown(test_a_repaint_heals_the_last_cell, world_stop),
        cmocka_unit_test_teardown(test_locations_may_count_from_1, world_stop),
        cmocka_unit_test_teardown(test_without_a_quirk_the_emulator_counts_as_the_options_say,
                                  world_stop),
        cmocka_unit_test_teardown(test_an_ack_may_come_before_the_data, world_stop),
        cmocka_unit_test_teardown(test_parts_that_turn_up_later_are_found, world_stop),
        cmocka_unit_test_teardown(test_a_read_finds_the_thermometer_at_once, world_stop),
        cmocka_unit_test_teardown(test_missing_parts_are_rarely_asked_for, world_stop),
        cmocka_unit_test_teardown(test_the_peak_meter_outlasts_a_power_cut_unless_another_is_stored,
                                  world_stop),
        cmocka_unit_test_teardown(test_only_the_listed_pins_are_ever_driven, world_stop),
        cmocka_unit_test_teardown(test_null_makes_a_pin_an_input_without_driving_it_low_first,
                                  world_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
