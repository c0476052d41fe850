/* The setting `color`, and the backpack that stores each one. */
#include "daemon/display/color.h"
#include "tests/support/world.h"

#define assert_color(color) assert_int_equal(backlight_color(), color)

static int start(void **state) {
    (void)state;
    world_start("[display d]\nprotocol = matrixorbital\nport = emulator\nmodel = adafruit");
    return 0;
}

static int backlight_color(void) {
    const struct fields *details = &world_glass("d")->details;
    const uint8_t *bytes = details->storage + fields_find(details, "color")->offset;
    return bytes[0] << 16 | bytes[1] << 8 | bytes[2];
}

static void a_color_is_read_as_people_write_it(void **state) {
    (void)state;
    const char *const good[] = {"#ff8800", "#FF8800",   "ff8800",
                                "#f80",    "255,136,0", " 255, 136 ,0 "};
    const char *const bad[] = {"",    "#",       "#ff88",   "#ff88001", "#gg8800", "255",
                               "1,2", "1,2,3,4", "256,0,0", "-1,0,0",   "0x8800",  "1,,3",
                               "red", "1.5,2,3", "#f80 x",  "1,2,"};
    int color;
    for (size_t i = 0; i < COUNT_OF(good); i++) {
        assert_true(color_parse(good[i], &color));
        assert_int_equal(color, 0xFF8800);
    }
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(color_parse(bad[i], &color));
    assert_true(color_parse("1,2,34", &color));
    assert_int_equal(color, 0x010222);
}

static void the_nearest_of_eight_colors_is_never_dark_by_accident(void **state) {
    (void)state;
    const int cases[][2] = {{0xFF8000, 0xFFFF00},
                            {0xFF7F00, 0xFF0000},
                            {0x4020C0, 0x0000FF},
                            {0x400000, 0xFF0000},
                            {0x010101, 0xFFFFFF},
                            {0x103830, 0x00FFFF},
                            {0, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(color_nearest(cases[i][0], 2), cases[i][1]);
        assert_int_equal(color_nearest(cases[i][0], 256), cases[i][0]);
    }
}

static void the_backpack_is_sent_a_color_once(void **state) {
    (void)state;
    assert_null(strstr(world_take_sent("d"), "FE D0"));
    world_do("d", "{'color': '#ff8000'}");
    assert_string_equal(world_take_sent("d"), "FE D0 FF 80 00");
    world_do("d", "{'color': '255,128,0', 'power': false}");
    world_do("d", "{'power': true}");
    world_plug("d", false);
    world_run(SECOND);
    world_plug("d", true);
    world_run(200 * SECOND);
    assert_null(strstr(world_take_sent("d"), "FE D0"));
    assert_int_equal(world_emulator("d")->stores, 1);
}

static void a_color_does_not_light_a_dark_display(void **state) {
    (void)state;
    world_do("d", "{'backlight': false}");
    for (unsigned i = 1; i <= 20; i++)
        world_do("d", "{'color': '0,0,%u'}", i);
    assert_int_equal(world_glass("d")->brightness, 0);
    world_do("d", "{'backlight': true}");
    assert_color(0x000014);
    assert_int_equal(world_emulator("d")->stores, 1);

    world_do("d", "{'color': '#000'}");
    assert_int_equal(world_glass("d")->brightness, 0);
    world_do("d", "{'power': 'lit'}");
    assert_int_equal(world_glass("d")->brightness, 100);
    assert_color(0xFFFFFF);
}

static void a_flood_of_colors_spares_the_eeprom_and_the_last_one_wins(void **state) {
    (void)state;
    for (unsigned i = 1; i <= 10; i++)
        world_do("d", "{'color': '%u,0,0'}", i);
    assert_string_equal(world_send("d", "{'color': '#111', 'text': 'Hi'}")->status, "pending");
    assert_string_equal(world_line("d", 1), "Hi");
    assert_color(0x0A0000);
    for (unsigned second = 0; second < 3600; second++) {
        world_post("d", "{'color': '#%06x'}", 0x100000 + second);
        world_run(SECOND);
    }
    assert_in_range(world_emulator("d")->stores, 10 + 59, 10 + 60);
    world_run(60 * SECOND);
    assert_color(0x100E0F);
}

static void a_color_returns_after_a_native_one_and_after_a_restart(void **state) {
    (void)state;
    world_do("d", "{'color': '#f00'}");
    world_do("d", "{'native': {'command': 'set_color', 'red': 1, 'green': 2, 'blue': 3}}");
    world_do("d", "{'text': 'Hi'}");
    assert_color(0x010203);
    world_do("d", "{'color': '#f00'}");
    assert_color(0xFF0000);

    world_poke("d", "{'power': false}");
    world_do("d", "{'color': '#0f0'}");
    world_poke("d", "{'power': true}");
    world_run(5 * SECOND);
    assert_color(0x00FF00);
}

static void what_is_no_color_or_has_none_is_refused(void **state) {
    (void)state;
    world_start("[display d]\nprotocol = matrixorbital\nport = emulator\nmodel = adafruit\n"
                "[display plain]\nprotocol = matrixorbital\nport = emulator");
    assert_contains(world_send("d", "{'color': 'red'}")->message, "color: must be a string such");
    assert_string_equal(world_send("d", "{'color': 123456}")->code, "invalid_command");
    assert_string_equal(world_send("plain", "{'color': '#f00'}")->code, "unsupported");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_color_is_read_as_people_write_it),
        cmocka_unit_test(the_nearest_of_eight_colors_is_never_dark_by_accident),
        WORLD_TEST(the_backpack_is_sent_a_color_once, start),
        WORLD_TEST(a_color_does_not_light_a_dark_display, start),
        WORLD_TEST(a_flood_of_colors_spares_the_eeprom_and_the_last_one_wins, start),
        WORLD_TEST(a_color_returns_after_a_native_one_and_after_a_restart, start),
        WORLD_TEST(what_is_no_color_or_has_none_is_refused, NULL),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
