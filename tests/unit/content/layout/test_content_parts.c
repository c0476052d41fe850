#include "tests/unit/content/layout/parts.h"

#include "daemon/content/scroll.h"

static void bars_and_fills_share_what_is_left(void **state) {
    (void)state;
    stage_open(LCD(12));
    assert_parts("In       21C", WORDS("In"), FILL(" "), VALUE(21, "C"));
    assert_parts("a    b     c", WORDS("a"), FILL(""), WORDS("b"), FILL(" "), WORDS("c"));
    assert_parts("=-=-=ab=-=-=", FILL("=-"), WORDS("ab"), FILL("=-"));
    assert_parts("[#####     ]", WORDS("["), LEVEL(50), WORDS("]"));
    assert_parts("#####______x", LEVEL(100), FILL("_"), WORDS("x"));
    assert_parts("Temperature5", WORDS("Temperature"), FILL(" "), VALUE(5, ""));
    assert_still();
    show(.lines[0] = PARTS(WORDS("a"), VALUE(1, "V")), .align = ALIGN_CENTER);
    assert_glass("    a1V");
}

static void a_list_of_one_part_is_that_part(void **state) {
    (void)state;
    stage_open(DIGITS(4));
    assert_parts("-10°", VALUE(-10.46, "°C"));
    assert_parts("21.46", WORDS("21.456"));
    assert_parts("----", VALUE(12345, ""));
}

static void every_kind_of_line_takes_parts(void **state) {
    (void)state;
    struct item item = PARTS(WORDS("t"), FILL(" "), VALUE(2.5, ""));
    stage_open(LCD(6), DIGITS(6), STARS(6), STARS_WITHOUT_POINTS(6), MATRIX(35), BAR(4, 2), RAW(4));
    show(.lines = {item, item, item, item, item, PARTS(LEVEL(50), LEVEL(100)),
                   PARTS(FILL("x"), LEVEL(100))});
    assert_glass("t  2.5|t   2.5|t   2.5|t  2.5|t  2.5|# ##|  ##");
    assert_int_equal(stage.warnings.count, 0);
}

static void the_longest_string_scrolls_and_the_others_stand(void **state) {
    (void)state;
    stage_open(LCD(12));
    assert_parts("> Livin 21.5", WORDS("> "), WORDS("Living r"), FILL(" "), VALUE(21.5, ""));
    assert_step(SCROLL_REST, "> iving 21.5");
    assert_parts("> iving 21.7", WORDS("> "), WORDS("Living r"), FILL(" "), VALUE(21.7, ""));
    assert_step(STEP, "> ving  21.7");
    assert_step(STEP, "> ing r 21.7");
    assert_step(SCROLL_REST, "> Livin 21.7");
    assert_int_equal(stage.warnings.count, 0);
    assert_parts("Living  ###", WORDS("Living room "), LEVEL(100), WORDS("  "));
}

static void the_device_never_scrolls_a_line_whose_parts_stand(void **state) {
    (void)state;
    stage_open({.kind = LINE_14SEG, .columns = 6, .marquee = true});
    stage.device.capabilities.marquee_step = STEP;
    assert_parts("ABCD 5", WORDS("ABCDEFG "), VALUE(5, ""));
    assert_int_equal(stage.frame.marquee.length, 0);
}

static void overflow_is_for_the_longest_string(void **state) {
    (void)state;
    struct item item = PARTS(WORDS("Back door open"), FILL(" "), VALUE(3, "m"));
    stage_open(LCD(8));
    show(.lines[0] = item, .overflow = OVERFLOW_WRAP);
    assert_glass("Back  3m");
    assert_step(3 * SECOND, "door  3m");
    show(.lines[0] = PARTS(WORDS("Lane 12"), FILL(" "), VALUE(3, "")), .overflow = OVERFLOW_CLIP);
    assert_glass("Lane - 3");
    assert_warned("line1: too long");
    assert_still();
}

static void a_crowded_line_gives_up_decimals_then_units_then_words(void **state) {
    (void)state;
    static const char *const by_width[] = {"216",      "T216",       "T 216",
                                           "T 216k",   "T 216kW",    "T 216 kW",
                                           "T 216 kW", "T 215.7 kW", "T 215.68 kW"};
    for (unsigned i = 0; i < COUNT_OF(by_width); i++) {
        stage_open(LCD(i + 3));
        assert_parts(by_width[i], WORDS("T "), VALUE(215.68, " kW"));
        assert_parts(by_width[i], WORDS("T "), WORDS("215.68 kW"));
        assert_still();
    }
    stage_open(LCD(2));
    assert_parts("--", WORDS("T "), VALUE(215.68, " kW"));
    assert_warned("shows as dashes");
    stage_open(LCD(10));
    assert_parts("1013.3 hPa", VALUE(1013.25, ""), WORDS(" hPa"));
    assert_parts("Firs 5 Sec", WORDS("First one "), VALUE(5, ""), WORDS(" Second"));
    assert_warned("clipped");
}

static void numbers_stay_apart(void **state) {
    (void)state;
    stage_open(LCD(6));
    assert_parts("21 45", VALUE(21, ""), VALUE(45, ""));
    assert_parts("22 456", VALUE(21.5, ""), FILL(" "), VALUE(456, ""));
    assert_parts("T--- 5", WORDS("T"), FILL("-"), VALUE(5, ""));
    assert_parts("T....5", WORDS("T"), FILL("."), VALUE(5, ""));
    assert_parts("Temp 5", WORDS("Temp"), FILL("."), VALUE(5, ""));
    assert_parts("5 0000", VALUE(5, ""), FILL("0"));
    assert_parts("-12:5", WORDS("-"), VALUE(12, ""), WORDS(":"), VALUE(5, ""));
    assert_parts("1 2", WORDS("1🦆"), WORDS("2"));
    stage_open(MATRIX(39));
    show_parts(FILL("_"), FILL(""), VALUE(84579, ""));
    assert_null(strstr(stage_glass(), "_8"));
    stage_open(DIGITS(6));
    assert_parts("#### 5", LEVEL(100), VALUE(5, ""));
}

static void scrolling_among_parts_never_rests_on_part_of_a_number(void **state) {
    (void)state;
    stage_open(LCD(8));
    assert_parts("  abc  7", WORDS("abc 1234 x"), VALUE(7, ""));
}

/* The letters that pass the left edge of a matrix, until it is blank and at rest again. */
static const char *letters_passing(void) {
    static struct buffer letters;
    buffer_drop(&letters, letters.length);
    assert_glass("");
    do {
        stage_step();
        if (stage.frame.cells[0].glyph > ' ')
            buffer_add_code(&letters, stage.frame.cells[0].glyph);
    } while (stage.rendering.next - stage.now.monotonic < SCROLL_REST);
    assert_glass("");
    return buffer_text(&letters);
}

static void on_a_matrix_for_one_letter_numbers_and_parts_scroll_whole(void **state) {
    (void)state;
    for (enum overflow overflow = OVERFLOW_AUTO; overflow <= OVERFLOW_SCROLL; overflow++) {
        stage_open(MATRIX(8));
        show(.lines[0] = PARTS(VALUE(-12.5, "")), .overflow = overflow);
        assert_string_equal(letters_passing(), "-12.5");
        show_parts(WORDS("In"), FILL(" "), VALUE(21.46, "C"));
        assert_int_equal(stage.warnings.count, 0);
        assert_string_equal(letters_passing(), "In21.46C");
        show_parts(WORDS("Out"), FILL(" "), VALUE(7, "C"));
        assert_string_equal(letters_passing(), "Out7C");
    }
    assert_parts("7", VALUE(7, ""), FILL(" "));
    assert_still();
    show(.lines[0] = PARTS(WORDS("t"), VALUE(12, "")), .overflow = OVERFLOW_CLIP);
    assert_glass("-");
}

static void a_point_lights_the_cell_of_the_part_before(void **state) {
    (void)state;
    stage_open(DIGITS(4));
    setenv("TZ", "UTC0", 1);
    assert_parts("00.00", CLOCK("%H"), WORDS(":"), CLOCK("%M"));
    assert_parts(" 12.5", WORDS("12"), WORDS(".5"));
}

static void a_clock_among_parts_wakes_only_when_it_changes(void **state) {
    (void)state;
    stage_open(LCD(16));
    setenv("TZ", "UTC0", 1);
    stage_skip(10 * SECOND);
    assert_parts("Thu        00:00", CLOCK("%a"), FILL(" "), CLOCK("%H:%M"));
    assert_step(50 * SECOND, "Thu        00:01");
    assert_step(60 * SECOND, "Thu        00:02");
    assert_parts("0:02 x", {PART_COUNTDOWN, .number = 2}, WORDS(" x"));
    assert_step(SECOND, "0:01 x");
    assert_step(SECOND, "0:00 x");
    assert_still();
}

static void a_long_clock_scrolls_if_no_string_can(void **state) {
    (void)state;
    stage_open(LCD(8));
    assert_parts("> Thursd", WORDS("> "), CLOCK("%A"));
    assert_step(SCROLL_REST, "> hursda");
}

static void a_reading_that_is_missing_keeps_its_place(void **state) {
    (void)state;
    stage_open(LCD(10));
    assert_parts("In     --W", WORDS("In"), FILL(" "),
                 {PART_VALUE, .unknown = true, .suffix = "W"});
    assert_parts("[--      ]", WORDS("["), {PART_BAR, .unknown = true}, WORDS("]"));
}

static void a_moving_bar_takes_no_glyph_from_a_letter(void **state) {
    (void)state;
    stage_open(LCD(12));
    stage.device.capabilities.custom_glyphs = 3;
    for (unsigned percent = 0; percent <= 100; percent++) {
        show_parts(WORDS("éè"), LEVEL(percent));
        assert_memory_equal(stage_glass(), "ée", strlen("ée"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bars_and_fills_share_what_is_left),
        cmocka_unit_test(a_list_of_one_part_is_that_part),
        cmocka_unit_test(every_kind_of_line_takes_parts),
        cmocka_unit_test(the_longest_string_scrolls_and_the_others_stand),
        cmocka_unit_test(the_device_never_scrolls_a_line_whose_parts_stand),
        cmocka_unit_test(overflow_is_for_the_longest_string),
        cmocka_unit_test(a_crowded_line_gives_up_decimals_then_units_then_words),
        cmocka_unit_test(numbers_stay_apart),
        cmocka_unit_test(scrolling_among_parts_never_rests_on_part_of_a_number),
        cmocka_unit_test(on_a_matrix_for_one_letter_numbers_and_parts_scroll_whole),
        cmocka_unit_test(a_point_lights_the_cell_of_the_part_before),
        cmocka_unit_test(a_clock_among_parts_wakes_only_when_it_changes),
        cmocka_unit_test(a_long_clock_scrolls_if_no_string_can),
        cmocka_unit_test(a_reading_that_is_missing_keeps_its_place),
        cmocka_unit_test(a_moving_bar_takes_no_glyph_from_a_letter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
