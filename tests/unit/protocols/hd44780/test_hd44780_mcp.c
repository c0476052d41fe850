/* HD44780 LCDs behind an MCP23008, and on the Adafruit plate with its MCP23017. */
#include "daemon/config/config.h"
#include "tests/support/film.h"

#define SECTION "[display lcd]\nprotocol = hd44780\nport = emulator\n"
#define BACKPACK SECTION "backpack = adafruit\n"
#define PLATE SECTION "backpack = adafruit_plate\n"

static const char *const both[] = {BACKPACK, PLATE};

static void assert_sends(const char *command, const char *bytes) {
    world_take_sent("lcd");
    world_do("lcd", "%s", command);
    assert_string_equal(world_take_sent("lcd"), bytes);
}

static void cut_power(void) {
    world_poke("lcd", "{'power': false}");
    world_poke("lcd", "{'power': true}");
}

/* From bit 7: backlight, D7 to D4, E, RS. The last byte starts the check. */
static void test_the_backpack_takes_a_character_in_one_write(void **state) {
    (void)state;
    world_start(BACKPACK);
    assert_contains(world_take_sent("lcd"), "05 20 0A 80 00 01 0A 9C 98 0A 9C 98 0A 9C 98 94 90");
    assert_sends("{'text': 'A'}", "0A 8A A6 A2 8E 8A 00");
    assert_sends("{'backlight': false}", "0A 0A 00");
}

/* From bit 7: RS, R/W, E, D4 to D7, blue. */
static void test_the_plate_takes_a_character_in_one_write(void **state) {
    (void)state;
    world_start(PLATE);
    assert_contains(world_take_sent("lcd"),
                    "05 00 0A E0 0A 00 1A 00 06 1F 01 1F 00 3F 10 00 1A 38 18 1A 38 18");
    world_run(10 * MSEC);
    assert_sends("{'text': 'A'}", "1A 90 A4 84 B0 90 05");
    assert_sends("{'backlight': false}", "0A C0 1A 91 05");
    assert_int_equal(world_glass("lcd")->brightness, 0);
}

static void test_the_plate_shows_the_nearest_color_also_after_a_power_cut(void **state) {
    (void)state;
    world_start(PLATE);
    assert_sends("{'color': '#ff4000'}", "0A 80 1A 11 05");
    assert_sends("{'color': '#00ff00'}", "0A 40 05");
    cut_power();
    world_run(3200 * MSEC);
    const struct fields *details = &world_glass("lcd")->details;
    assert_memory_equal(details->storage + fields_find(details, "color")->offset, "\0\xFF\0", 3);
}

static void test_their_address_is_0x20_unless_given(void **state) {
    static const char beyond[] = BACKPACK "address = 0x3F\n";
    struct problem problem;
    for (size_t i = 0; i < COUNT_OF(both); i++) {
        world_start("%s", both[i]);
        assert_int_equal(display_config(world_display("lcd"))->setup.address, 0x20);
        world_stop(state);
    }
    world_start(PLATE "address = 0x27");
    assert_int_equal(display_config(world_display("lcd"))->setup.address, 0x27);
    assert_null(config_parse(beyond, strlen(beyond), "test.conf", false, &problem));
    assert_contains(problem.message, ":5: address: this backpack has one from 0x20 to 0x27");
}

static void test_a_power_cut_heals_while_idle_and_presses_no_key(void **state) {
    for (size_t i = 0; i < COUNT_OF(both); i++) {
        world_start("%srefresh = 0", both[i]);
        world_do("lcd", "{'text': 'Café'}");
        cut_power();
        WORLD_UNTIL(strcmp(world_line("lcd", 1), "Café") == 0, 3200 * MSEC);
        assert_int_equal(world_glass("lcd")->brightness, 100);
        assert_string_equal(world_take_keys("lcd"), "");
        world_stop(state);
    }
}

/* Its bytes then go to one register after another, and must never pass for the canary. */
static void test_any_draw_notices_a_power_cut(void **state) {
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(both); i++) {
        world_start("%srefresh = 0", both[i]);
        for (unsigned round = 0; round < 300; round++) {
            cut_power();
            world_run(50 * MSEC);
            world_do("lcd", "{'text': '%u\\u%04x%u', 'backlight': %s}", round % 10,
                     'A' + random_below(&seed, 58), random_below(&seed, 1U << round % 30),
                     random_below(&seed, 2) ? "true" : "false");
            assert_true(world_in_step("lcd"));
        }
        assert_string_equal(world_take_keys("lcd"), "");
        world_forgive_losses();
        world_stop(state);
    }
}

static void test_keys_are_held_and_can_be_down_together(void **state) {
    (void)state;
    world_start(PLATE);
    world_do("lcd", "{'line1': 'A text that is too long for its line'}");
    world_poke("lcd", "{'key': 'select', 'pressed': true}");
    world_run(1100 * MSEC);
    world_poke("lcd", "{'key': 'left'}");
    world_run(70 * SECOND);
    world_poke("lcd", "{'key': 'select', 'pressed': false}");
    world_run(50 * MSEC);
    assert_string_equal(world_take_keys("lcd"),
                        "select:press select:hold left:press left:release select:release");
}

static void test_a_wrong_bit_in_an_answer_presses_no_key(void **state) {
    (void)state;
    world_start(PLATE);
    for (unsigned bit = 0; bit < 16; bit++) {
        cable_plan_fault(world_cable("lcd"), TO_HOST, FAULT_CORRUPT, bit / 8, 1U << bit % 8);
        world_run(100 * MSEC);
    }
    assert_string_equal(world_take_keys("lcd"), "");
}

static void test_another_chip_than_the_config_says_stays_offline_and_is_named(void **state) {
    static const char *const backpacks[] = {"ywrobot", "adafruit", "adafruit_plate"};
    for (size_t i = 0; i < 9; i++) {
        world_build(
            SECTION
            "address = 0x20\nbackpack = %s\n"
            "[display real]\nprotocol = hd44780\nport = emulator\naddress = 0x20\nbackpack = %s\n",
            backpacks[i / 3], backpacks[i % 3]);
        film_swap_glass("lcd", "real");
        world_run(10 * SECOND);
        assert_int_equal(display_is_online(world_display("lcd")), i / 3 == i % 3);
        assert_int_equal(world_log_count("option backpack"), i / 3 != i % 3);
        world_forgive_losses();
        world_stop(state);
    }
}

static void test_the_lcd_is_not_read(void **state) {
    (void)state;
    world_start(PLATE);
    assert_contains(world_send("lcd", "{'native': {'command': 'read_address'}}")->message,
                    "not read behind an MCP");
    world_do("lcd", "{'native': {'command': 'write_data', 'data': '4869'}}");
    assert_string_equal(world_line("lcd", 1), "Hi");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(test_the_backpack_takes_a_character_in_one_write, NULL),
        WORLD_TEST(test_the_plate_takes_a_character_in_one_write, NULL),
        WORLD_TEST(test_the_plate_shows_the_nearest_color_also_after_a_power_cut, NULL),
        WORLD_TEST(test_their_address_is_0x20_unless_given, NULL),
        WORLD_TEST(test_a_power_cut_heals_while_idle_and_presses_no_key, NULL),
        WORLD_TEST(test_any_draw_notices_a_power_cut, NULL),
        WORLD_TEST(test_keys_are_held_and_can_be_down_together, NULL),
        WORLD_TEST(test_a_wrong_bit_in_an_answer_presses_no_key, NULL),
        WORLD_TEST(test_another_chip_than_the_config_says_stays_offline_and_is_named, NULL),
        WORLD_TEST(test_the_lcd_is_not_read, NULL),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
