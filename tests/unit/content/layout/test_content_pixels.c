/* Text, sizes, icons, bars and motion on the dots of a pixel display. */
#include "tests/unit/content/layout/dots.h"

#define OLED 128, .height = 64
#define MINUTES (300 * SECOND)

#define assert_ink(width, height)                                                                  \
    do {                                                                                           \
        struct extent ink = stage_extent();                                                        \
        assert_int_equal(ink.right - ink.left, width);                                             \
        assert_int_equal(ink.bottom - ink.top, height);                                            \
    } while (0)

static void text_is_in_terminus_and_reads_as_on_an_lcd(void **state) {
    (void)state;
    stage_open_pixels(OLED);
    assert_shows("Hi", "Hi||||");
    assert_string_equal(stage_row(4, 12), "#...#...#...");
    assert_string_equal(stage_row(7, 12), "#####...#...");
    assert_shows("The washing machine is done\n  two  spaces",
                 "The washing machine|is done|  two  spaces||");
    assert_shows("Küche 21°C Жук Ωμέγα", "Küche 21°C Жук Ωμέγα||||");
    assert_int_equal(stage.warnings.count, 0);
    show(.text = "mid", .align = ALIGN_CENTER);
    assert_glass("         mid||||");
    assert_parts("Garden         21.5°C||||", WORDS("Garden"), FILL(" "), VALUE(21.5, "°C"));
    assert_int_equal(stage_extent().right, 128);
    assert_still();
}

static void a_letter_that_the_font_lacks_is_spelt_or_named(void **state) {
    (void)state;
    stage_open_pixels(OLED);
    assert_shows("ﬁne 中", "fine ?||||");
    assert_warned("U+4E2D");
}

static void each_size_takes_the_finest_strike(void **state) {
    (void)state;
    static const int widths[] = {5, 10, 13, 20}, heights[] = {8, 15, 20, 30};
    stage_open_pixels(OLED);
    for (int size = 1; size <= LARGEST_SIZE; size++) {
        show(.text = "H", .size = size);
        assert_glass("H||||");
        assert_ink(widths[size - 1], heights[size - 1]);
        assert_int_equal(stage.warnings.count, 0);
    }
    stage_open_pixels(OLED, .font_size = 8); /* our own has only one */
    show(.text = "H", .size = 3);
    assert_ink(15, 21);
}

static void auto_is_the_largest_size_that_holds_all(void **state) {
    (void)state;
    stage_open_pixels(OLED, .shift = MINUTES);
    show(.text = "12:34", .size = SIZE_AUTO);
    assert_int_equal(stage_extent().bottom - stage_extent().top, 30);
    show(.text = "12:34:56", .size = SIZE_AUTO);
    assert_int_equal(stage_extent().bottom - stage_extent().top, 20);
    show(.text = "Washer is done", .size = SIZE_AUTO);
    assert_glass("Washer is||done||");
    show(.text = "", .lines[0] = SINGLE(PART_VALUE, .number = 21.456, .decimals = 3), .size = 4);
    assert_glass("21.46||||");
    stage_open_pixels(128, .height = 32);
    show(.text = "Hi", .size = 3);
    assert_warned("too few lines for that size, so it shows at size 2");
}

static void large_text_alone_shares_the_spare_lines_above_and_below(void **state) {
    (void)state;
    stage_open_pixels(OLED);
    show(.text = "H", .size = 3);
    assert_in_range(stage_extent().top + stage_extent().bottom, 62, 66);
    show(.lines[4] = TEXT(""));
    assert_int_equal(stage_extent().top, 10);
}

static void an_icon_has_its_larger_drawing_where_that_fits(void **state) {
    (void)state;
    stage_open_pixels(OLED);
    for (int size = 1; size <= LARGEST_SIZE; size++) {
        show(.text = "☀️", .size = size);
        assert_glass("☀||||");
        assert_ink(11 * size, 11 * size);
    }
    assert_shows("☼", "☀||||"); /* Terminus has its own, of 5 dots */
    assert_ink(11, 11);
    stage_open_pixels(OLED, .font_size = 8);
    show_parts(ICON("sun"));
    assert_ink(5, 5);
}

static void a_bar_is_a_frame_that_fills_dot_by_dot(void **state) {
    (void)state;
    stage_open_pixels(24, .height = 12);
    assert_parts("██", LEVEL(55));
    assert_string_equal(stage_row(2, 24), ".######################.");
    assert_string_equal(stage_row(3, 24), "#......................#");
    assert_string_equal(stage_row(4, 24), "#.###########..........#");
    assert_parts("", LEVEL(0));
    assert_string_equal(stage_row(4, 24), "#......................#");
    assert_parts("████", LEVEL(100));
    assert_string_equal(stage_row(4, 24), "#.####################.#");
    stage_open_pixels(OLED);
    assert_parts("1                   2||||", VALUE(1, ""), LEVEL(0), VALUE(2, ""));
}

static void two_fills_do_not_touch(void **state) {
    (void)state;
    stage_open_pixels(22, .height = 12);
    show_parts(FILL("_"), FILL("_"));
    assert_string_equal(stage_row(10, 22), "#####......#####.#####");
}

static void assert_moved_left(const struct bitmap *before, int from, int to) {
    for (int y = 0; y < 64; y++)
        for (int x = 0; x < 128; x++)
            if (x != to - 1)
                assert_int_equal(bitmap_get(stage.frame.dots, x, y),
                                 bitmap_get(before, x + (x >= from && x < to), y));
}

static void scrolling_shows_every_dot_of_the_way_however_late(void **state) {
    (void)state;
    stage_open_pixels(OLED);
    assert_parts("♪ abcdefghijklmnopqr||||", ICON("note"), WORDS(" abcdefghijklmnopqrstuvwxyz"));
    struct bitmap before = *stage.frame.dots;
    assert_int_equal(stage_step(), SECOND);
    for (unsigned step = 1; step < 18 + 26 * 6 - 1 - 128; step++) {
        assert_moved_left(&before, 18, 128);
        before = *stage.frame.dots;
        assert_int_equal(stage.rendering.next - stage.now.monotonic, STEP / 6);
        stage_skip(step % 2 ? STEP / 6 : 10 * SECOND);
    }
    assert_glass("♪ ijklmnopqrstuvwxyz||||");
    assert_step(SECOND, "♪ abcdefghijklmnopqr||||");
}

static void scrolling_never_rests_on_part_of_a_number(void **state) {
    (void)state;
    stage_open_pixels(OLED);
    show_parts(WORDS("The meter now says 12345 kWh"));
    assert_glass("  The meter now says||||");
}

static void blinking_is_dark_half_of_the_time(void **state) {
    (void)state;
    stage_open_pixels(OLED);
    show(.text = "FIRE", .blink = true);
    unsigned lit = stage_extent().lit;
    assert_step(500 * MSEC, "||||");
    assert_int_equal(stage_extent().lit, 0);
    assert_step(500 * MSEC, "FIRE||||");
    assert_int_equal(stage_extent().lit, lit);
}

static void the_shift_visits_nine_places_a_dot_at_a_time(void **state) {
    (void)state;
    unsigned places = 0;
    stage_open_pixels(OLED, .shift = MINUTES);
    stage_render();
    assert_still();
    assert_shows("H", "H||||");
    stage_step();
    for (unsigned move = 0; move < 16; move++) {
        struct extent before = stage_extent();
        assert_step(MINUTES, "H||||");
        struct extent after = stage_extent();
        assert_int_equal(abs(after.left - before.left) + abs(after.top - before.top), 1);
        assert_false(stage.rendering.turned);
        places |= 1U << (after.left + 3 * (after.top - 4));
    }
    assert_int_equal(places, 0777);
}

static void only_line_1_is_in_the_top_16_rows(void **state) {
    (void)state;
    stage_open_pixels(OLED, .shift = MINUTES);
    for (unsigned move = 0; move < 16; move++, stage_step()) {
        assert_shows("Hg", "Hg||||");
        assert_true(stage_extent().bottom <= 16);
        assert_shows("\nHg", "|Hg|||");
        assert_true(stage_extent().top >= 16);
    }
}

static void chinese_and_japanese_wrap_without_spaces(void **state) {
    (void)state;
    stage_open_pixels(OLED, UNIFONT, .shift = MINUTES);
    assert_shows("洗衣机已经洗好了请取出衣服", "洗衣机已经洗好了|请取出衣服||");
    assert_shows("せんたくがおわり。パン21度", "せんたくがおわ|り。パン21度||");
    assert_int_equal(stage.warnings.count, 0);
    assert_shows("中", "中|||");
    assert_ink(11, 16);
    show(.text = "中", .size = 4);
    assert_ink(44, 64);
}

static void a_proportional_font_fits_more_narrow_letters(void **state) {
    (void)state;
    stage_open_pixels(OLED, DEJAVU, 16);
    assert_shows("illi illi illi illi illi", "illi illi illi illi illi|||");
    assert_shows("WMW WMW WMW WMW", "WMW WMW WMW|WMW||");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_is_in_terminus_and_reads_as_on_an_lcd),
        cmocka_unit_test(a_letter_that_the_font_lacks_is_spelt_or_named),
        cmocka_unit_test(each_size_takes_the_finest_strike),
        cmocka_unit_test(auto_is_the_largest_size_that_holds_all),
        cmocka_unit_test(large_text_alone_shares_the_spare_lines_above_and_below),
        cmocka_unit_test(an_icon_has_its_larger_drawing_where_that_fits),
        cmocka_unit_test(a_bar_is_a_frame_that_fills_dot_by_dot),
        cmocka_unit_test(two_fills_do_not_touch),
        cmocka_unit_test(scrolling_shows_every_dot_of_the_way_however_late),
        cmocka_unit_test(scrolling_never_rests_on_part_of_a_number),
        cmocka_unit_test(blinking_is_dark_half_of_the_time),
        cmocka_unit_test(the_shift_visits_nine_places_a_dot_at_a_time),
        cmocka_unit_test(only_line_1_is_in_the_top_16_rows),
        cmocka_unit_test(chinese_and_japanese_wrap_without_spaces),
        cmocka_unit_test(a_proportional_font_fits_more_narrow_letters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
