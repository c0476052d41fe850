/* The whole stack against the emulated Super LCD, on each side of what the manual leaves open. */
#include "tests/support/world.h"

#define FULL_TOP "abcdefghijklmnopqrst"
#define FULL_BOTTOM "ABCDEFGHIJKLMNOPQRST"

static void start(const char *lines) {
    world_start("[display lcd]\nprotocol = superlcd\nport = emulator\n%s\n%s\n", lines,
                strstr(lines, "sensors") ? "" : "sensors = none");
    world_run(SECOND);
}

static void restart(const char *lines) {
    assert_int_equal(world_stop(NULL), 0);
    start(lines);
}

static void assert_lines(const char *top, const char *bottom) {
    assert_string_equal(world_line("lcd", 1), top);
    assert_string_equal(world_line("lcd", 2), bottom);
}

static double sensor_read(const char *name) {
    return outcome_number(world_do("lcd", "{'read': '%s'}", name), "value");
}

static void power_cut(usec_t duration) {
    world_poke("lcd", "{'power': false}");
    world_run(duration);
    world_poke("lcd", "{'power': true}");
}

/* Behind the daemon's back. */
static void wire_put(const uint8_t *bytes, size_t length) {
    cable_inject(world_cable("lcd"), TO_DEVICE, bytes, length);
    world_run(100 * MSEC);
}

static void test_the_last_cell_is_filled_without_scrolling(void **state) {
    (void)state;
    start("");
    world_do("lcd", "{'text': '" FULL_TOP "\\n" FULL_BOTTOM "'}");
    world_do("lcd", "{'line1': 'Abcdefghijklmnopqrst'}");
    assert_lines("Abcdefghijklmnopqrst", FULL_BOTTOM);

    wire_put(BYTES(0x80, 39, '!', '?'));
    assert_lines("ABCDEFGHIJKLMNOPQRS!", "?");
}

static void test_a_module_that_scrolls_at_once_needs_the_last_cell_skipped(void **state) {
    (void)state;
    const char *command = "{'text': '" FULL_TOP "\\n" FULL_BOTTOM "', 'overflow': 'clip'}";
    start("emulator = scroll=at_once");
    world_do("lcd", "%s", command);
    assert_lines(FULL_BOTTOM, "");

    restart("last_cell = skip\nemulator = scroll=at_once mode_clears=false");
    world_do("lcd", "%s", command);
    assert_lines(FULL_TOP, "ABCDEFGHIJKLMNOPQRS");
    world_do("lcd", "{'line2': {'graphs': [{'channel': 0}]}}");
    WORLD_UNTIL(world_in_step("lcd"), SECOND);
    assert_lines("abcdefghijklmnopqrs", "");
    world_do("lcd", "{'line2': 'text'}");
    world_run(SECOND);
    assert_lines(FULL_TOP, "text");
}

static void test_line_2_may_start_elsewhere(void **state) {
    (void)state;
    start("columns = 16\nbaud = 57600\nline2_address = 64\nemulator = line2_address=64");
    world_do("lcd", "{'text': 'abcdefghijklmnop\\nqr'}");
    world_do("lcd", "{'line2': 'qrs'}");
    assert_lines("abcdefghijklmnop", "qrs");
}

static void assert_each_mix_of_lines_has_its_mode(void) {
#define ONE "{'graphs': [{'channel': 9, 'suffix': 'none'}]}"
#define TWO "{'graphs': [{'channel': 1, 'suffix': 'percent'}, {'channel': 2}]}"
    static const char *const mixes[][2] = {
        {"'Tank'", "'full'"}, {ONE, ONE},      {TWO, ONE},      {ONE, TWO},
        {TWO, TWO},           {"'Tank'", ONE}, {"'Tank'", TWO},
    };
    for (size_t i = 0; i <= COUNT_OF(mixes); i++) {
        size_t mode = i % COUNT_OF(mixes);
        world_do("lcd", "{'line1': %s, 'line2': %s}", mixes[mode][0], mixes[mode][1]);
        assert_int_equal(world_detail("lcd", "mode"), mode);
        assert_true(world_in_step("lcd"));
    }
    assert_lines("Tank", "full");
}

static void test_graph_lines_choose_the_mode(void **state) {
    (void)state;
    start("emulator = mode_clears=true");
    assert_each_mix_of_lines_has_its_mode();
    restart("emulator = mode_clears=false");
    assert_each_mix_of_lines_has_its_mode();
}

static void test_graphs_need_graphs_below_them(void **state) {
    (void)state;
    start("");
    assert_string_equal(world_send("lcd", "{'line1': " ONE ", 'line2': 'text'}")->status, "error");
    assert_string_equal(world_send("lcd", "{'line1': " ONE "}")->status, "error");
}

static void test_everything_returns_after_a_power_cut(void **state) {
    (void)state;
    start("keys = pin0:low\nemulator = inputs_latch=false");
    world_do("lcd", "{'line1': 'Tank', 'line2': " TWO ", 'outputs': {'1': true, '7': false}}");
    power_cut(300 * MSEC);
    assert_int_equal(world_detail("lcd", "mode"), 0);
    world_run(2 * SECOND);
    assert_lines("Tank", "");
    assert_int_equal(world_detail("lcd", "mode"), 6);
    assert_int_equal(world_detail("lcd", "inputs"), 0x7D);
    assert_int_equal(world_detail("lcd", "pins"), 0x03);
    assert_int_equal(world_glass("lcd")->brightness, 100);
    assert_string_equal(world_take_keys("lcd"), "");
}

static void test_an_unseen_power_cut_is_healed_by_the_refresh(void **state) {
    (void)state;
    start("refresh = 20");
    world_do("lcd", "{'text': 'Hello'}");
    power_cut(MSEC);
    world_run(15 * SECOND);
    assert_lines("", "");
    WORLD_UNTIL(world_in_step("lcd"), 6 * SECOND);
    assert_lines("Hello", "");
}

static void test_an_output_gives_an_unseen_power_cut_away(void **state) {
    (void)state;
    start("refresh = 0");
    world_do("lcd", "{'text': 'Hello', 'outputs': {'2': true}}");
    power_cut(MSEC);
    world_run(6 * SECOND);
    assert_lines("Hello", "");
    assert_int_equal(world_glass("lcd")->switches[SWITCH_OUTPUTS], 1 << 2);
}

static void test_any_brightness_above_0_lights_the_backlight(void **state) {
    (void)state;
    start("");
    world_do("lcd", "{'brightness': 0}");
    assert_int_equal(world_glass("lcd")->brightness, 0);
    world_do("lcd", "{'brightness': 1}");
    assert_int_equal(world_glass("lcd")->brightness, 100);
    world_do("lcd", "{'backlight': false}");
    assert_int_equal(world_glass("lcd")->brightness, 0);
}

static void test_keys_are_pressed_and_released(void **state) {
    (void)state;
    start("keys = pin3:high pin0:low");
    world_poke("lcd", "{'key': 'pin0', 'pressed': true}");
    world_run(70 * MSEC);
    assert_string_equal(world_take_keys("lcd"), "pin0:press");
    assert_int_equal(world_detail("lcd", "pins"), 0x00);

    world_poke("lcd", "{'key': 'pin0', 'pressed': false}");
    world_poke("lcd", "{'key': 'pin3', 'pressed': true}");
    world_run(70 * MSEC);
    assert_string_equal(world_take_keys("lcd"), "pin3:press pin0:release");
    assert_int_equal(world_detail("lcd", "pins"), 0x09);
}

static void test_reading_a_peak_resets_it(void **state) {
    (void)state;
    start("sensors = analog2:1");
    world_poke("lcd", "{'sensor': 'analog2', 'value': 5}");
    world_poke("lcd", "{'sensor': 'analog2', 'value': 0}");
    world_run(20 * SECOND);
    assert_float_equal(sensor_read("peak2"), 5, 0.001);
    assert_float_equal(sensor_read("peak2"), 0, 0.001);
}

static void test_a_peak_is_not_read_twice_when_its_answer_is_lost(void **state) {
    (void)state;
    static const char *const commands[] = {"{'read': 'peak0'}",
                                           "{'native': {'command': 'read_peak', 'channel': 0}}"};
    start("");
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        world_take_sent("lcd");
        cable_plan_fault(world_cable("lcd"), TO_HOST, FAULT_DROP, 3, 0);
        assert_string_equal(world_send("lcd", "%s", commands[i])->status, "error");
        world_run(SECOND);
        const char *sent = world_take_sent("lcd");
        assert_ptr_equal(strstr(sent, "FF 05 0F 00 ED"), sent);
        assert_null(strstr(sent + 1, "FF 05 0F 00 ED"));
    }
}

static void assert_store_is_waited_for(const char *arguments) {
    world_post("lcd", "{'native': {%s}}", arguments);
    world_run(50 * MSEC);
    world_do("lcd", "{'text': 'Stored'}");
    assert_lines("Stored", "");
    assert_int_equal(world_emulator("lcd")->stores, 1);
    power_cut(MSEC);
}

static void test_a_store_gets_its_second_of_silence(void **state) {
    (void)state;
    start("keys = pin0:low");
    assert_store_is_waited_for("'command': 'store_mode', 'mode': 'mixed_mode1', 'channel_a': 4");
    assert_int_equal(world_detail("lcd", "mode"), 5);

    restart("keys = pin0:low\nemulator = late_store_ack=true");
    assert_store_is_waited_for("'command': 'store_peak', 'delay': 15, 'trailer': true");
    assert_int_equal(world_detail("lcd", "peak_meter"), 0x8F);
}

static void test_the_emulator_is_deaf_after_a_store(void **state) {
    (void)state;
    start("");
    world_do("lcd", "{'native': {'command': 'store_peak', 'delay': 1}}");
    wire_put(BYTES('x'));
    assert_int_equal(world_emulator("lcd")->lost_bytes, 1);
    world_forgive_losses();
}

static void test_a_stored_mode_takes_exactly_its_graphs(void **state) {
    (void)state;
    start("");
    const char *format = "{'native': {'command': 'store_mode', 'channel_a': 1, 'mode': '%s'}}";
    assert_contains(world_send("lcd", format, "graph_mode1")->message, "channel_b");
    assert_contains(world_send("lcd", format, "text_mode")->message, "has no such graph");
    assert_int_equal(world_emulator("lcd")->stores, 0);
}

static void test_a_native_mode_stays_until_the_next_content(void **state) {
    (void)state;
    start("refresh = 1");
    world_do("lcd", "{'text': 'Hello'}");
    world_do("lcd", "{'native': {'command': 'graph_mode1', 'channel_a': 0, 'channel_b': 8}}");
    world_run(3 * SECOND);
    assert_int_equal(world_detail("lcd", "mode"), 1);
    world_do("lcd", "{'text': 'Hello'}");
    assert_lines("Hello", "");
}

static void test_native_settings_stay_until_the_next_setting(void **state) {
    (void)state;
    start("refresh = 1");
    world_do("lcd", "{'outputs': {'0': false}}");
    world_do("lcd", "{'native': {'command': 'set_dig_direction', 'inputs': 252}}");
    world_do("lcd", "{'native': {'command': 'set_dig_value', 'value': 1}}");
    world_do("lcd", "{'native': {'command': 'backlight', 'on': false}}");
    world_do("lcd", "{'text': 'Hello'}");
    world_run(3 * SECOND);
    assert_int_equal(world_detail("lcd", "pins"), 1);
    assert_int_equal(world_glass("lcd")->brightness, 0);
    world_do("lcd", "{'backlight': true}");
    assert_int_equal(world_glass("lcd")->brightness, 100);
}

static void assert_parts_are_missing(void) {
    world_do("lcd", "{'text': 'Hello'}");
    world_run(100 * SECOND);
    assert_int_equal(world_log_count("has no thermometer"), 1);
    assert_int_equal(world_log_count("has no backlight"), 1);
    assert_string_equal(world_send("lcd", "{'read': 'temperature'}")->code, "unsupported");
    assert_string_equal(world_send("lcd", "{'backlight': true}")->code, "unsupported");
    assert_contains(world_send("lcd", "{'native': {'command': 'read_temp'}}")->message,
                    "has no thermometer");
    assert_int_equal(world_event_count("lcd", EVENT_AVAILABILITY), 1);
    assert_lines("Hello", "");
}

static void test_missing_parts_are_disabled(void **state) {
    (void)state;
    start("sensors = temperature:1\nemulator = thermometer=nak backlight=silent");
    assert_parts_are_missing();
    restart("sensors = temperature:1\nemulator = thermometer=silent backlight=nak");
    assert_parts_are_missing();
}

static void test_damage_disables_no_part(void **state) {
    (void)state;
    start("");
    world_poke("lcd", "{'sensor': 'temperature', 'value': -0.5}");
    for (unsigned i = 0; i < 32; i++) {
        cable_plan_fault(world_cable("lcd"), i & 1 ? TO_HOST : TO_DEVICE,
                         i & 2 ? FAULT_DROP : FAULT_CORRUPT, i >> 2 & 3, 0x02);
        world_send("lcd", i & 16 ? "{'read': 'temperature'}" : "{'backlight': %d}", !!(i & 1));
        world_run(SECOND);
    }
    for (usec_t cut = 10 * MSEC; cut < SECOND; cut += 30 * MSEC) {
        world_post("lcd", "{'read': 'temperature'}");
        power_cut(cut);
        world_run(2 * SECOND);
    }
    assert_int_equal(world_log_count("has no"), 0);
    assert_float_equal(sensor_read("temperature"), -0.5, 0.001);
    world_forgive_losses();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(test_the_last_cell_is_filled_without_scrolling, world_stop),
        cmocka_unit_test_teardown(test_a_module_that_scrolls_at_once_needs_the_last_cell_skipped,
                                  world_stop),
        cmocka_unit_test_teardown(test_line_2_may_start_elsewhere, world_stop),
        cmocka_unit_test_teardown(test_graph_lines_choose_the_mode, world_stop),
        cmocka_unit_test_teardown(test_graphs_need_graphs_below_them, world_stop),
        cmocka_unit_test_teardown(test_everything_returns_after_a_power_cut, world_stop),
        cmocka_unit_test_teardown(test_an_unseen_power_cut_is_healed_by_the_refresh, world_stop),
        cmocka_unit_test_teardown(test_an_output_gives_an_unseen_power_cut_away, world_stop),
        cmocka_unit_test_teardown(test_any_brightness_above_0_lights_the_backlight, world_stop),
        cmocka_unit_test_teardown(test_keys_are_pressed_and_released, world_stop),
        cmocka_unit_test_teardown(test_reading_a_peak_resets_it, world_stop),
        cmocka_unit_test_teardown(test_a_peak_is_not_read_twice_when_its_answer_is_lost,
                                  world_stop),
        cmocka_unit_test_teardown(test_a_store_gets_its_second_of_silence, world_stop),
        cmocka_unit_test_teardown(test_the_emulator_is_deaf_after_a_store, world_stop),
        cmocka_unit_test_teardown(test_a_stored_mode_takes_exactly_its_graphs, world_stop),
        cmocka_unit_test_teardown(test_a_native_mode_stays_until_the_next_content, world_stop),
        cmocka_unit_test_teardown(test_native_settings_stay_until_the_next_setting, world_stop),
        cmocka_unit_test_teardown(test_missing_parts_are_disabled, world_stop),
        cmocka_unit_test_teardown(test_damage_disables_no_part, world_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
