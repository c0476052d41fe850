/* The HT16K33 adapter, byte by byte. Frames come from the whole stack. */
#include "daemon/config/config.h"
#include "tests/support/world.h"

#define SECTION "[display led]\nprotocol = ht16k33\nport = emulator\n"

static void assert_sends(const char *command, const char *bytes) {
    world_take_sent("led");
    world_do("led", "%s", command);
    assert_string_equal(world_take_sent("led"), bytes);
    assert_true(world_in_step("led"));
}

static void test_it_is_lit_only_once_its_ram_is_written(void **state) {
    (void)state;
    world_start(SECTION);
    assert_string_equal(world_take_sent("led"),
                        "21 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 A0 EF 81");
    assert_int_equal(world_detail("led", "junk_flashes"), 0);
}

static void test_digits_and_the_colon(void **state) {
    (void)state;
    world_start(SECTION "board = 7seg");
    assert_sends("{'text': '12:34'}", "00 06 00 5B 00 02 00 4F 00 66");
    assert_string_equal(world_line("led", 1), "12:34");
    assert_sends("{'text': '12:35'}", "08 6D");
    assert_sends("{'text': '12.35'}", "02 DB 00 00");
    assert_string_equal(world_line("led", 1), "12.35");
}

static void test_the_large_board_has_dots_and_no_points(void **state) {
    (void)state;
    world_start(SECTION "large = true");
    assert_sends("{'text': '1.5'}", "02 06 00 00 00 08 00 6D");
    assert_sends("{'symbols': {'upper_dot': true, 'degree': true}}", "04 14");
    assert_int_equal(world_glass("led")->switches[SWITCH_SYMBOLS], 5);
}

static void test_letters(void **state) {
    (void)state;
    world_start(SECTION "board = 14seg");
    assert_sends("{'text': 'kit.x'}", "00 70 24 09 12 01 52 00 2D");
    assert_string_equal(world_line("led", 1), "KIT.X");
    assert_sends("{'line1': {'segments': [8193]}}", "00 01 20 00 00 00 00 00 00");
}

/* The top left dot and the one beside it. */
static void test_matrices_in_each_rotation(void **state) {
    static const char *const cases[][3] = {
        {"8x8", "0", "00 81"},         {"8x8", "90", "00 40 00 40"}, {"8x8", "180", "0E 60"},
        {"8x8", "270", "0C 80 00 80"}, {"16x8", "0", "00 03"},       {"16x8", "180", "0F C0"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        world_start(SECTION "board = %s\nrotation = %s", cases[i][0], cases[i][1]);
        assert_sends("{'line1': {'segments': [1, 1]}}", cases[i][2]);
        world_do("led", "{'line1': 'R'}");
        assert_string_equal(world_line("led", 1), "R");
        world_stop(state);
    }
}

static void test_brightness_and_blinking_cost_a_byte(void **state) {
    (void)state;
    world_start(SECTION);
    world_do("led", "{'text': '1'}");
    assert_sends("{'brightness': 50}", "E7");
    assert_sends("{'brightness': 1}", "E0");
    assert_sends("{'brightness': 0}", "80");
    assert_sends("{'brightness': 1}", "81");
    assert_sends("{'text': '1', 'blink': true}", "85");
}

static void test_native_commands(void **state) {
    static const char *const cases[][2] = {
        {"'display_setup', 'blink': '0.5'", "87"},
        {"'row_int_set', 'interrupt': true, 'active_high': true", "A3"},
        {"'dimming_set', 'level': 2", "E2"},
        {"'write_ram', 'address': 15, 'data': 'AA3F'", "0F AA 3F"},
        {"'read_keys'", "40"},
        {"'read_interrupt'", "60"},
        {"'system_setup', 'oscillator': true", "21"},
    };
    (void)state;
    world_start(SECTION);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        world_take_sent("led");
        world_do("led", "{'native': {'command': %s}}", cases[i][0]);
        assert_string_equal(world_take_sent("led"), cases[i][1]);
    }
    world_run(30 * SECOND);
    assert_int_equal(world_glass("led")->brightness, 3 * 100 / 16);
    assert_string_equal(
        outcome_text(world_do("led", "{'native': {'command': 'read_ram'}}"), "data"),
        "3F0000000000000000000000000000AA");
    world_do("led", "{'text': '7', 'brightness': 100}");
    assert_true(world_in_step("led"));
    assert_int_equal(world_glass("led")->brightness, 100);
}

static void test_mistakes_in_the_config_are_named(void **state) {
    static const char *const cases[][2] = {
        {"keys = up", "such as up:0:1"},
        {"keys = up:3:1", "a scan line from 0 to 2"},
        {"keys = up:0:0", "an input from 1 to 13"},
        {"keys = up:0:1x", "\"up:0:1x\" is not"},
        {"keys = up:0:1 UP:0:2", "the name or the pins of up"},
        {"keys = up:0:1 down:0:1", "the name or the pins of up"},
        {"rotation = 180", "only a matrix"},
        {"board = 16x8\nrotation = 90", "only by 180"},
        {"board = 8x8\nlarge = true", "only for board = 7seg"},
        {"address = 0x27", "0x70"},
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct problem problem;
        AUTO_FREE char *text = must_format(SECTION "%s\n", cases[i][0]);
        assert_null(config_parse(text, strlen(text), "test.conf", false, &problem));
        assert_contains(problem.message, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(test_it_is_lit_only_once_its_ram_is_written, NULL),
        WORLD_TEST(test_digits_and_the_colon, NULL),
        WORLD_TEST(test_the_large_board_has_dots_and_no_points, NULL),
        WORLD_TEST(test_letters, NULL),
        WORLD_TEST(test_matrices_in_each_rotation, NULL),
        WORLD_TEST(test_brightness_and_blinking_cost_a_byte, NULL),
        WORLD_TEST(test_native_commands, NULL),
        cmocka_unit_test(test_mistakes_in_the_config_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
