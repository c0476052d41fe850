/* The action `test`: what it shows, for how long, and what it leaves alone. */
#include "daemon/display/fleet.h"
#include "tests/support/film.h"

#define LCD "[display d]\nprotocol = hd44780\nport = emulator\ncolumns = 8\n"
#define LEDS "[display d]\nprotocol = dca2x16\nport = emulator\nsensors = none\n"

static void assert_shows(const char *text) {
    WORLD_UNTIL(strcmp(world_line("d", 1), text) == 0, SECOND);
}

static void assert_film(const char *const stages[TEST_STAGES]) {
    AUTO_FREE struct film *film = film_shoot("d");
    for (enum test_stage stage = 0; stage < TEST_STAGES; stage++)
        assert_string_equal(film_text(film, stage), stages[stage]);
}

static void test_the_pictures_of_a_character_lcd(void **state) {
    (void)state;
    world_start(LCD);
    assert_film((const char *[]){"|1/2     |2/2     |", "|1234567 |1234567 |",
                                 "|1234567]|1234567]|", "", "|°äñµ→\\€ |°äñµ→\\€ |", ""});
}

static void test_the_pictures_of_digits_and_a_bar(void **state) {
    static const char segments[] = "|<40><40><40>|<1><1>| |<20><20><20>|<2><2>| "
                                   "|<10><10><10>|<4><4>| |___|  | |iii|  | |'''|  | |---|  | "
                                   "| . . .|  |";
    (void)state;
    world_start(LEDS "line1 = 7seg 3\nline2 = bar 2 steps 3\n");
    assert_film((const char *[]){"|1/2|<3> |", "|12 |<1> |", "|12]|<1><7>|", segments, "",
                                 "|1/2|<3> | 20%"});
}

static void test_a_matrix_numbers_its_modules_and_marks_its_corners(void **state) {
    (void)state;
    world_start(LEDS "line1 = matrix 24\n");
    world_do("d", "{'test': true}");
    assert_string_equal(world_line("d", 1), "1/1");
    AUTO_FREE struct film *film = film_shoot("d");
    const struct cell *ruler = film->shots[TEST_RULER].glass.frame.cells;
    for (unsigned module = 0; module < 3; module++)
        assert_int_equal(ruler[8 * module].glyph, '1' + module);
    assert_string_equal(film_text(film, TEST_ENDS), "|<83><1><1>                    <81>|");
    for (unsigned row = 0; row < 8; row++)
        assert_int_equal(film->shots[TEST_SEGMENTS + row].glass.frame.cells[23].pattern, 1 << row);
}

static void test_it_lasts_as_long_as_its_result_says(void **state) {
    (void)state;
    world_start(LCD);
    world_do("d", "{'text': 'Hello'}");
    assert_int_equal(outcome_number(world_do("d", "{'test': true}"), "duration"), 10);
    assert_string_equal(world_line("d", 1), "1/2");
    world_run(10 * SECOND);
    assert_string_equal(world_line("d", 1), "°äñµ→\\€");
    assert_shows("Hello");
}

static void test_a_slow_wire_shortens_no_picture(void **state) {
    (void)state;
    world_start("[display d]\nprotocol = bifc\nport = emulator\nemulator = work_time=0.03\n");
    world_do("d", "{'test': true}");
    WORLD_UNTIL(display_shown(world_display("d"))->cells[15].pattern == 0x40, 20 * SECOND);
    world_run(SECOND - MSEC);
    assert_int_equal(world_glass("d")->frame.cells[0].pattern, 0x40);
}

static void test_it_lights_a_dark_display_and_lets_it_go_dark_again(void **state) {
    static const char *const cases[][2] = {
        {"", "{'power': false}"},
        {"", "{'backlight': false}"},
        {"", "{'brightness': 0}"},
        {"sleep_after = 5\n", "{}"},
        {"night = 00:01-00:00 0\n", "{'text': 'x'}"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        world_start(LCD "%s", cases[i][0]);
        world_run(61 * SECOND);
        world_do("d", "%s", cases[i][1]);
        assert_int_equal(world_glass("d")->brightness, 0);
        world_do("d", "{'test': true}");
        assert_int_equal(world_glass("d")->brightness, 100);
        assert_string_equal(world_line("d", 1), "1/2");
        world_run(11 * SECOND);
        assert_int_equal(world_glass("d")->brightness, 0);
        assert_int_equal(world_stop(state), 0);
    }
}

static void test_it_takes_the_glass_from_native_commands(void **state) {
    (void)state;
    world_start(LEDS);
    world_do("d", "{'native': {'command': 'fill', 'value': 255}}");
    world_do("d", "{'native': {'command': 'set_pwm', 'value': 0}}");
    world_do("d", "{'test': true}");
    assert_string_equal(world_line("d", 1), "1/1");
    assert_int_equal(world_glass("d")->brightness, 100);
}

static void test_content_and_notifications_wait_behind_it(void **state) {
    (void)state;
    world_start(LCD);
    world_do("d", "{'test': true}");
    assert_string_equal(world_send("d", "{'text': 'Later'}")->status, "pending");
    assert_string_equal(world_send("d", "{'notify': 'Door'}")->status, "pending");
    assert_string_equal(world_line("d", 1), "1/2");
    world_run(14 * SECOND);
    assert_string_equal(world_line("d", 1), "Door");
    world_run(2 * SECOND);
    assert_string_equal(world_line("d", 1), "Later");
}

static void test_a_notification_that_it_interrupts_comes_back_for_its_full_time(void **state) {
    (void)state;
    world_start(LCD);
    world_do("d", "{'notify': 'Door', 'test': true}");
    world_run(14 * SECOND);
    assert_string_equal(world_line("d", 1), "Door");
    world_run(2 * SECOND);
    assert_string_equal(world_take_notifications("d"), ":shown :ended");
}

static void test_true_starts_it_over_and_false_ends_it(void **state) {
    (void)state;
    world_start(LCD);
    world_do("d", "{'text': 'Hello', 'test': true}");
    world_run(4 * SECOND);
    world_do("d", "{'test': true}");
    assert_string_equal(world_line("d", 1), "1/2");
    assert_null(world_do("d", "{'test': false}")->data);
    assert_string_equal(world_line("d", 1), "Hello");
    world_run(3 * SECOND);
    assert_string_equal(world_line("d", 1), "Hello");
    assert_contains(world_send("d", "{'test': 'long'}")->message, "test: ");
}

static void test_it_is_not_kept_for_a_display_that_is_gone(void **state) {
    (void)state;
    world_start(LCD);
    world_do("d", "{'text': 'Hello', 'test': true}");
    world_plug("d", false);
    assert_string_equal(world_send("d", "{'test': true}")->code, "offline");
    world_plug("d", true);
    WORLD_UNTIL(world_in_step("d"), 2 * SECOND);
    assert_string_equal(world_line("d", 1), "Hello");
}

static void test_a_lost_answer_does_not_lose_it(void **state) {
    (void)state;
    world_start(LEDS);
    cable_plan_fault(world_cable("d"), TO_HOST, FAULT_DROP, 0, 0);
    world_do("d", "{'test': true}");
    assert_int_equal(display_traffic(world_display("d"))->retries, 1);
    assert_string_equal(world_line("d", 1), "1/1");
    world_forgive_losses();
}

static void test_a_shutdown_leaves_the_content_on_the_glass(void **state) {
    (void)state;
    world_start(LCD);
    world_do("d", "{'text': 'Hello', 'test': true}");
    fleet_wind_down();
    WORLD_UNTIL(fleet_is_idle(), SECOND);
    assert_string_equal(world_line("d", 1), "Hello");
}

static void test_a_level_that_cannot_be_put_back_and_outputs_stay(void **state) {
    (void)state;
    world_start("[display d]\nprotocol = matrixorbital\nport = emulator\n");
    world_do("d", "{'outputs': {'2': true}}");
    world_take_sent("d");
    AUTO_FREE struct film *film = film_shoot("d");
    assert_null(strstr(world_take_sent("d"), "FE 99"));
    for (unsigned i = 0; i < film->length; i++)
        assert_int_equal(film->shots[i].glass.switches[SWITCH_OUTPUTS], 2);
}

static void test_it_wears_no_memory_with_a_level(void **state) {
    (void)state;
    world_start("[display d]\nprotocol = matrixorbital\nport = emulator\nmodel = adafruit\n");
    world_do("d", "{'line2': '0123456789abcdef', 'brightness': 40}");
    world_do("d", "{'power': false}");
    unsigned stores = world_emulator("d")->stores;
    AUTO_FREE struct film *film = film_shoot("d");
    assert_int_equal(film->shots[0].glass.brightness, 40);
    world_do("d", "{'power': true}");
    assert_int_equal(world_emulator("d")->stores, stores);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(test_the_pictures_of_a_character_lcd, NULL),
        WORLD_TEST(test_the_pictures_of_digits_and_a_bar, NULL),
        WORLD_TEST(test_a_matrix_numbers_its_modules_and_marks_its_corners, NULL),
        WORLD_TEST(test_it_lasts_as_long_as_its_result_says, NULL),
        WORLD_TEST(test_a_slow_wire_shortens_no_picture, NULL),
        WORLD_TEST(test_it_lights_a_dark_display_and_lets_it_go_dark_again, NULL),
        WORLD_TEST(test_it_takes_the_glass_from_native_commands, NULL),
        WORLD_TEST(test_content_and_notifications_wait_behind_it, NULL),
        WORLD_TEST(test_a_notification_that_it_interrupts_comes_back_for_its_full_time, NULL),
        WORLD_TEST(test_true_starts_it_over_and_false_ends_it, NULL),
        WORLD_TEST(test_it_is_not_kept_for_a_display_that_is_gone, NULL),
        WORLD_TEST(test_a_lost_answer_does_not_lose_it, NULL),
        WORLD_TEST(test_a_shutdown_leaves_the_content_on_the_glass, NULL),
        WORLD_TEST(test_a_level_that_cannot_be_put_back_and_outputs_stay, NULL),
        WORLD_TEST(test_it_wears_no_memory_with_a_level, NULL),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
