/* HD44780 LCDs behind their backpacks, under the whole stack. */
#include "tests/support/world.h"

#define SECTION "[display lcd]\nprotocol = hd44780\nport = emulator\n"

static void show(const char *text) {
    world_do("lcd", "{'text': '%s'}", text);
    assert_string_equal(world_line("lcd", 1), text);
}

static void test_every_backpack_and_rom_shows_four_rows(void **state) {
    static const char *const cases[] = {
        "backpack = ywrobot\ncharset = a00\nemulator = oscillator=190",
        "backpack = lcm1602\ncharset = a02\nemulator = rw=grounded oscillator=190",
        "backpack = mjkdz\ncharset = ascii\nread_back = false",
        "backpack = lcdxio\ncharset = a02\naddress = 0x3F",
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        world_start(SECTION "columns = 20\nrows = 4\n%s\n", cases[i]);
        world_do("lcd", "{'line1': 'Crème brûlée 180°C ~', 'line2': 'two', 'line3': {'bar': 6},"
                        " 'line4': 'the last cell is set'}");
        assert_string_equal(world_line("lcd", 1), "Crème brûlée 180°C ~");
        assert_string_equal(world_line("lcd", 2), "two");
        assert_string_equal(world_line("lcd", 3), "█▏");
        assert_string_equal(world_line("lcd", 4), "the last cell is set");
        assert_int_equal(world_glass("lcd")->brightness, 100);
        world_do("lcd", "{'backlight': false}");
        assert_int_equal(world_glass("lcd")->brightness, 0);
        world_stop(state);
    }
}

static void test_a_16x1_shows_one_line_however_it_is_wired(void **state) {
    static const char *const cases[] = {
        "emulator = halves=true",
        "emulator = halves=false",
        "emulator = halves=true rw=grounded",
        "halves = true\nemulator = halves=true",
        "halves = false\nemulator = halves=false",
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        world_start(SECTION "columns = 16\nrows = 1\n%s\n", cases[i]);
        assert_int_equal(display_capabilities(world_display("lcd"))->line_count, 1);
        show("Left sidAnd café");
        show("Left sidOr thé");
        show("Short");
        world_stop(state);
    }
}

static void test_halves_spares_the_second_write(void **state) {
    static const char *const options[] = {"", "halves = true", "halves = false"};
    size_t sent[COUNT_OF(options)];
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        world_start(SECTION "columns = 16\nrows = 1\n%s\n", options[i]);
        world_take_sent("lcd");
        show("0123456789ABCDEF");
        sent[i] = strlen(world_take_sent("lcd"));
        world_stop(state);
    }
    assert_true(sent[1] < sent[0] && sent[2] < sent[0]);
}

static void test_a_nibble_lost_anywhere_in_a_draw_is_healed_at_once(void **state) {
    (void)state;
    world_start(SECTION "refresh = 0\n");
    for (unsigned skip = 0; skip < 22; skip++) {
        show("one ....");
        cable_plan_fault(world_cable("lcd"), TO_DEVICE, FAULT_DROP, skip, 0);
        world_send("lcd", "{'text': 'one four'}");
        WORLD_UNTIL(world_in_step("lcd"), 200 * MSEC);
    }
    world_forgive_losses();
}

static void test_without_rw_the_refresh_heals_a_lost_nibble(void **state) {
    (void)state;
    world_start(SECTION "refresh = 10\nemulator = rw=grounded\n");
    show("one ....");
    cable_plan_fault(world_cable("lcd"), TO_DEVICE, FAULT_DROP, 1, 0);
    world_do("lcd", "{'text': 'one four'}");
    assert_false(world_in_step("lcd"));
    WORLD_UNTIL(world_in_step("lcd"), 11 * SECOND);
    assert_int_equal(world_log_count("cannot be read"), 1);
    world_forgive_losses();
}

static void test_a_short_power_cut_shows_on_the_idle_port(void **state) {
    static const char *const wirings[] = {"wired", "grounded"};
    for (size_t i = 0; i < COUNT_OF(wirings); i++) {
        world_start(SECTION "refresh = 0\nemulator = rw=%s\n", wirings[i]);
        show("Café");
        world_poke("lcd", "{'power': false}");
        world_poke("lcd", "{'power': true}");
        WORLD_UNTIL(strcmp(world_line("lcd", 1), "Café") == 0, 4 * SECOND);
        world_stop(state);
    }
}

static void test_a_short_power_cut_is_noticed_by_the_next_draw(void **state) {
    (void)state;
    world_start(SECTION "refresh = 0\n");
    show("Café 1");
    world_poke("lcd", "{'power': false}");
    world_poke("lcd", "{'power': true}");
    world_run(100 * MSEC);
    show("Café 2");
    world_forgive_losses();
}

static void test_memory_can_be_read_and_modes_are_restored(void **state) {
    (void)state;
    world_start(SECTION);
    show("123");
    world_do("lcd", "{'native': {'command': 'set_ddram_address', 'address': 1}}");
    const struct outcome *outcome =
        world_do("lcd", "{'native': {'command': 'read_data', 'length': 3}}");
    assert_string_equal(outcome_text(outcome, "data"), "323320");
    outcome = world_do("lcd", "{'native': {'command': 'read_address'}}");
    assert_int_equal(outcome_number(outcome, "address"), 4);
    world_do("lcd", "{'native': {'command': 'shift', 'display': true}}");
    world_do("lcd", "{'native': {'command': 'entry_mode', 'increment': false}}");
    assert_string_equal(world_line("lcd", 1), " 123");
    show("123");
}

static void test_native_commands_are_checked_against_the_wiring(void **state) {
    (void)state;
    world_start(SECTION "emulator = rw=grounded\n");
    assert_string_equal(world_send("lcd", "{'native': {'command': 'read_address'}}")->code,
                        "unsupported");
    assert_contains(
        world_send("lcd", "{'native': {'command': 'set_ddram_address', 'address': 40}}")->message,
        "0x00 to 0x27");
}

static void test_rs_may_change_as_e_rises_only_without_a_setup_time(void **state) {
    enum { RS = 0x01, E = 0x04 };
    for (unsigned strict = 0; strict <= 1; strict++) {
        world_start(SECTION "emulator = setup_time=%s\n", strict ? "true" : "false");
        show("Hi");
        struct exchange exchange = {0};
        exchange_append(&exchange, BYTES(0, RS | E));
        cable_transfer(world_cable("lcd"), 0x27, &exchange, NULL);
        assert_int_equal(world_emulator("lcd")->lost_bytes, strict);
        world_forgive_losses();
        world_stop(state);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(test_every_backpack_and_rom_shows_four_rows, world_stop),
        cmocka_unit_test_teardown(test_a_16x1_shows_one_line_however_it_is_wired, world_stop),
        cmocka_unit_test_teardown(test_halves_spares_the_second_write, world_stop),
        cmocka_unit_test_teardown(test_a_nibble_lost_anywhere_in_a_draw_is_healed_at_once,
                                  world_stop),
        cmocka_unit_test_teardown(test_without_rw_the_refresh_heals_a_lost_nibble, world_stop),
        cmocka_unit_test_teardown(test_a_short_power_cut_shows_on_the_idle_port, world_stop),
        cmocka_unit_test_teardown(test_a_short_power_cut_is_noticed_by_the_next_draw, world_stop),
        cmocka_unit_test_teardown(test_memory_can_be_read_and_modes_are_restored, world_stop),
        cmocka_unit_test_teardown(test_native_commands_are_checked_against_the_wiring, world_stop),
        WORLD_TEST(test_rs_may_change_as_e_rises_only_without_a_setup_time, NULL),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
