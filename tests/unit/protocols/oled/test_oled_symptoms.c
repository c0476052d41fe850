/* The test pattern's border on a glass that its config does not describe, as the page tells it. */
#include <stdlib.h>

#include "tests/support/film.h"

#define SSD1306 "protocol = ssd1306\n"
#define SH1106 "protocol = sh1106\n"

/* The sides are top, right, bottom and left: `#` lit, `:` in part, `.` dark but for its ends. */
static const struct symptom {
    const char *right, *wrong;
    const char *sides;
    bool block_at_top_left;
} symptoms[] = {
    {SSD1306, SSD1306, "####", true},
    {SH1106, SSD1306, "#:#:", true},
    {SSD1306, SH1106, "#.#.", true},
    {SSD1306 "height = 32", SSD1306, ":###", true},
    {SSD1306, SSD1306 "height = 32", ".:#:", false},
    {SSD1306 "width = 64\nheight = 48", SSD1306, "..#.", false},
    {SSD1306 "width = 72\nheight = 40", SSD1306, "..#.", false},
    {SSD1306 "rotation = 180", SSD1306, "####", false},
};

static char side_of(const struct bitmap *dots, int x, int y, bool across) {
    int length = (int)(across ? dots->width : dots->height), lit = 0;
    for (int i = 2; i < length - 2; i++)
        lit += bitmap_get(dots, across ? i : x, across ? y : i);
    if (lit == 0)
        return '.';
    return lit == length - 4 ? '#' : ':';
}

static void check(const struct symptom *symptom, const struct bitmap *dots) {
    int right = (int)dots->width - 1, bottom = (int)dots->height - 1;
    const char sides[] = {side_of(dots, 0, 0, true), side_of(dots, right, 0, false),
                          side_of(dots, 0, bottom, true), side_of(dots, 0, 0, false), '\0'};
    assert_string_equal(sides, symptom->sides);
    assert_int_equal(bitmap_get(dots, 5, 1) && bitmap_get(dots, 5, 2), symptom->block_at_top_left);
}

static void test_each_wrong_option_has_its_sight(void **state) {
    for (const struct symptom *at = symptoms; at < symptoms + COUNT_OF(symptoms); at++) {
        world_build("[display right]\nport = emulator\n%s\n[display wrong]\nport = emulator\n%s\n",
                    at->right, at->wrong);
        film_swap_glass("wrong", "right");
        WORLD_UNTIL(display_is_online(world_display("wrong")), SECOND);
        AUTO_FREE struct film *film = film_shoot("wrong");
        const struct shot *shot = film->shots;
        while (shot->picture.stage != TEST_ENDS)
            shot++;
        check(at, &shot->glass.dots);
        assert_int_equal(world_stop(state), 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {WORLD_TEST(test_each_wrong_option_has_its_sight, NULL)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
