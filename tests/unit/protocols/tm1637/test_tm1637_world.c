/* TM1637 boards under the whole stack. */
#include "tests/support/world.h"

#define SECTION "[display d]\nprotocol = tm1637\nport = emulator\nclk = 23\ndio = 24\n"

static void test_a_clock_board_lights_its_colon(void **state) {
    (void)state;
    world_start(SECTION "colon = true");
    world_do("d", "{'text': '1234'}");
    world_take_sent("d");
    world_do("d", "{'text': '12:34'}");
    assert_string_equal(world_take_sent("d"), "40 C1 DB 8F");
    assert_string_equal(world_line("d", 1), "12:34");
}

static void test_a_raw_point_is_not_a_clock_boards_colon(void **state) {
    (void)state;
    world_start(SECTION "colon = true");
    world_send("d", "{'line1': {'segments': [255, 255, 255, 255]}}");
    assert_true(world_in_step("d"));
}

static void test_a_missing_board_is_offline_within_four_seconds(void **state) {
    (void)state;
    world_start(SECTION);
    world_do("d", "{'text': '1234'}");
    world_poke("d", "{'power': false}");
    WORLD_UNTIL(!display_is_online(world_display("d")), 4 * SECOND);
    world_poke("d", "{'power': true}");
    WORLD_UNTIL(world_in_step("d"), SECOND);
    assert_string_equal(world_line("d", 1), "1234");
}

static void test_an_unnoticed_power_cut_is_healed_within_ten_seconds(void **state) {
    (void)state;
    world_start(SECTION "emulator = wakes=lit");
    world_do("d", "{'text': '1234'}");
    world_poke("d", "{'power': false}");
    world_poke("d", "{'power': true}");
    assert_false(world_in_step("d"));
    WORLD_UNTIL(world_in_step("d") && world_glass("d")->brightness == 100, 10 * SECOND + 20 * MSEC);
}

static void test_the_emulator_counts_what_the_chip_would_not_take(void **state) {
    static const struct exchange exchanges[] = {
        {{0x40, 0xC0, 0x3F}, .length = 3},
        {{0xC5, 0x3F, 0x3F}, .length = 3},
        {{0x3F}, .length = 1},
    };
    for (size_t i = 0; i < COUNT_OF(exchanges); i++) {
        world_start(SECTION);
        cable_transfer(world_cable("d"), UNADDRESSED, &exchanges[i], NULL);
        assert_int_not_equal(world_emulator("d")->lost_bytes, 0);
        world_forgive_losses();
        world_stop(state);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(test_a_clock_board_lights_its_colon, NULL),
        WORLD_TEST(test_a_raw_point_is_not_a_clock_boards_colon, NULL),
        WORLD_TEST(test_a_missing_board_is_offline_within_four_seconds, NULL),
        WORLD_TEST(test_an_unnoticed_power_cut_is_healed_within_ten_seconds, NULL),
        cmocka_unit_test(test_the_emulator_counts_what_the_chip_would_not_take),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
