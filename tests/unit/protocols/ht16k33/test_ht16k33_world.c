/* HT16K33 boards under the whole stack: their keys, and what heals them. */
#include "tests/support/world.h"

#define SECTION "[display led]\nprotocol = ht16k33\nport = emulator\n"

static bool is_restored(void) {
    return world_in_step("led") && world_glass("led")->brightness == 50;
}

static void cut_power(void) {
    world_poke("led", "{'power': false}");
    world_poke("led", "{'power': true}");
}

static void test_a_short_power_cut_heals_on_every_board_without_a_flash(void **state) {
    static const char *const boards[] = {"7seg", "14seg", "8x8", "16x8"};
    for (size_t i = 0; i < COUNT_OF(boards); i++) {
        world_start(SECTION "board = %s\nrefresh = 0", boards[i]);
        world_do("led", "{'text': '8', 'brightness': 50}");
        cut_power();
        WORLD_UNTIL(is_restored(), 3100 * MSEC);
        assert_int_equal(world_detail("led", "junk_flashes"), 0);
        world_stop(state);
    }
}

static void test_a_draw_that_rewrites_all_of_the_ram_hides_no_power_cut(void **state) {
    (void)state;
    world_start(SECTION "board = 16x8\nrefresh = 0\nemulator = early_writes=true");
    world_do("led", "{'brightness': 50}");
    world_run(4 * SECOND);
    cut_power();
    world_run(2 * MSEC);
    world_do("led", "{'line1': {'bar': 100}}");
    assert_false(is_restored());
    WORLD_UNTIL(is_restored(), 3100 * MSEC);
}

static void test_the_repaint_heals_a_cut_that_the_ram_survived(void **state) {
    (void)state;
    world_start(SECTION "emulator = ram=kept");
    world_do("led", "{'text': '8', 'brightness': 50}");
    world_run(4 * SECOND);
    cut_power();
    WORLD_UNTIL(is_restored(), 10 * SECOND);
}

static void test_a_wrong_bit_is_read_back(void **state) {
    (void)state;
    world_start(SECTION "refresh = 0");
    cable_plan_fault(world_cable("led"), TO_DEVICE, FAULT_CORRUPT, 1, 0x40);
    world_do("led", "{'text': '0'}");
    assert_string_equal(world_line("led", 1), "   8");
    WORLD_UNTIL(world_in_step("led"), 3100 * MSEC);
}

static void test_a_held_key_is_one_press_however_the_chip_reports_it(void **state) {
    static const char *const cases[][2] = {{"repeats", "far:press far:hold far:release"},
                                           {"once", "far:press far:release"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        world_start(SECTION "keys = near:0:1 far:2:13\nemulator = held_key=%s", cases[i][0]);
        world_do("led", "{'text': 'A text that scrolls'}");
        world_poke("led", "{'key': 'far', 'pressed': true}");
        world_run(12 * SECOND);
        world_poke("led", "{'key': 'far', 'pressed': false}");
        world_run(100 * MSEC);
        assert_string_equal(world_take_keys("led"), cases[i][1]);
        world_stop(state);
    }
}

static void test_a_press_while_nobody_listened_is_no_event(void **state) {
    (void)state;
    world_start(SECTION "keys = up:1:9");
    world_plug("led", false);
    world_poke("led", "{'key': 'up'}");
    world_run(SECOND);
    world_plug("led", true);
    world_run(2 * SECOND);
    assert_string_equal(world_take_keys("led"), "");
    world_poke("led", "{'key': 'up'}");
    world_run(SECOND);
    assert_string_equal(world_take_keys("led"), "up:press up:release");
}

static void test_a_number_scrolls_over_a_small_matrix(void **state) {
    static const char *const lines[] = {"'47'", "{'value': 47}"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        world_start(SECTION "board = 8x8");
        assert_null(
            cJSON_GetObjectItem(world_do("led", "{'line1': %s}", lines[i])->json, "warnings"));
        assert_string_equal(world_line("led", 1), "");
        WORLD_UNTIL(strchr(world_line("led", 1), '4'), 5 * SECOND);
        WORLD_UNTIL(strchr(world_line("led", 1), '7'), SECOND);
        world_stop(state);
    }
}

static void test_the_test_pattern_lights_the_colon(void **state) {
    (void)state;
    world_start(SECTION "large = true");
    world_do("led", "{'test': true}");
    WORLD_UNTIL(world_glass("led")->frame.cells[1].colon, 20 * SECOND);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(test_a_short_power_cut_heals_on_every_board_without_a_flash, NULL),
        WORLD_TEST(test_a_draw_that_rewrites_all_of_the_ram_hides_no_power_cut, NULL),
        WORLD_TEST(test_the_repaint_heals_a_cut_that_the_ram_survived, NULL),
        WORLD_TEST(test_a_number_scrolls_over_a_small_matrix, NULL),
        WORLD_TEST(test_the_test_pattern_lights_the_colon, NULL),
        WORLD_TEST(test_a_wrong_bit_is_read_back, NULL),
        WORLD_TEST(test_a_held_key_is_one_press_however_the_chip_reports_it, NULL),
        WORLD_TEST(test_a_press_while_nobody_listened_is_no_event, NULL),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
