#include "tests/unit/content/stage.h"

static void a_new_display_is_blank_and_still(void **state) {
    (void)state;
    stage_open(LCD(8), LCD(8));
    stage_render();
    assert_glass("|");
    assert_still();
    assert_false(stage.rendering.turned);
}

static void lines_lie_on_top_of_the_text_until_it_is_replaced(void **state) {
    (void)state;
    stage_open(LCD(8), LCD(8));
    assert_shows("one\ntwo", "one|two");
    show(.lines[0] = TEXT("a\nb"));
    assert_glass("a b|two");
    show(.lines[1] = TEXT(""));
    assert_glass("a b|");
    assert_shows("\nnew", "|new");
    assert_shows("", "|");
    assert_null(content_visible_screen(stage.content));
}

static void alignment_is_kept_by_lines_and_reset_by_text(void **state) {
    (void)state;
    stage_open(LCD(6), DIGITS(4));
    assert_shows("ab\n12", "ab|  12");
    show(.align = ALIGN_CENTER);
    assert_glass("  ab| 12");
    show(.lines[0] = TEXT("abcd"));
    assert_glass(" abcd| 12");
    show("ab \n12", .align = ALIGN_RIGHT);
    assert_glass("   ab|  12");
    show("ab\n12", .align = ALIGN_LEFT);
    assert_glass("ab|12");
    assert_shows("ab\n12", "ab|  12");
}

static void auto_wraps_at_spaces_if_that_fits_and_else_scrolls(void **state) {
    (void)state;
    stage_open(LCD(8), LCD(8));
    assert_shows("The door  is open", "The door|is open");
    assert_still();
    assert_shows("Room 21\u00A0°C", "Room|21 C");
    assert_shows("exactly8   \n\n\n", "exactly8|");
    assert_still();
    assert_shows("The door is not open", "The door|");
    assert_step(SECOND, "he door|");
    assert_shows("Dishwasher", "Dishwash|");
    assert_step(SECOND, "ishwashe|");
}

static void text_flows_over_lines_of_any_kind_and_skips_leds(void **state) {
    (void)state;
    stage_open(BAR(2, 8), DIGITS(4), RAW(1), LCD(10));
    assert_shows("21.5° is 1.5 up", "|21.5°||is 1.5 up");
}

static void wrap_splits_long_words_and_turns_screenfuls(void **state) {
    (void)state;
    stage_open(LCD(5), LCD(5));
    show("Dishwashers are done", .overflow = OVERFLOW_WRAP);
    assert_glass("Dishw|asher");
    assert_step(3 * SECOND, "s are|done");
    assert_false(stage.rendering.turned);
    assert_step(3 * SECOND, "Dishw|asher");
}

static void a_wrapped_line_stays_on_its_line(void **state) {
    (void)state;
    stage_open(LCD(5), LCD(5));
    show("\nstay", .lines[0] = TEXT("one two"), .overflow = OVERFLOW_WRAP);
    assert_glass("one|stay");
    assert_step(3 * SECOND, "two|stay");
}

static void further_lines_come_after_the_first_have_scrolled(void **state) {
    (void)state;
    stage_open(LCD(4), LCD(4));
    assert_shows("abcdefghijklm\ntwo\nend", "abcd|two");
    stage_run(SECOND + 8 * STEP);
    assert_glass("jklm|two");
    assert_step(SECOND, "end|");
    assert_step(3 * SECOND, "abcd|two");
}

static void clipping_is_still_and_warns(void **state) {
    (void)state;
    stage_open(LCD(4), LCD(4));
    show("abc def\nghijk", .overflow = OVERFLOW_CLIP);
    assert_glass("abc|ghij");
    assert_still();
    assert_warned("text: too long for the line, so it was clipped");
}

static void covered_text_causes_no_motion(void **state) {
    (void)state;
    stage_open(LCD(4), LCD(4));
    show("a\nmuch too long\n\nmore", .lines[1] = TEXT("top"));
    assert_glass("a|top");
    assert_still();
}

static void bars_suit_their_line(void **state) {
    (void)state;
    stage_open(LCD(4), DIGITS(4), STARS(4), MATRIX(4), BAR(2, 5), RAW(1));
    struct item bar = SINGLE(PART_BAR, .number = 65);
    show(.lines = {bar, bar, bar, bar, bar, bar});
    assert_glass("###|##I|###||##|#");
    static const uint32_t patterns[] = {0, 0, 0,    0,    0x36, 0x36, 0x06, 0,    0,   0,
                                        0, 0, 0xFF, 0xFF, 0xFF, 0,    0x1F, 0x03, 0x1F};
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        assert_int_equal(stage.frame.cells[i].pattern, patterns[i]);
}

static void a_bar_uses_the_blocks_that_the_device_has(void **state) {
    (void)state;
    stage_open(LCD(4));
    stage.has = "█";
    show(.lines[0] = SINGLE(PART_BAR, .number = 65));
    assert_glass("███");
    stage.device.capabilities.custom_glyphs = 8;
    show(.lines[0] = SINGLE(PART_BAR, .number = 65));
    assert_glass("██▌");
    show(.lines[0] = SINGLE(PART_BAR, .number = 250));
    assert_glass("████");
    show(.lines[0] = SINGLE(PART_BAR, .number = -1));
    assert_glass("");
}

static void a_bar_line_takes_numbers_and_no_other_text(void **state) {
    (void)state;
    stage_open(BAR(1, 10), RAW(1));
    show(.lines[0] = TEXT("30%"));
    assert_int_equal(stage.frame.cells[0].pattern, 0x07);
    show(.text = "50");
    assert_int_equal(stage.frame.cells[0].pattern, 0x1F);
    show(.lines = {TEXT(""), TEXT("")});
    assert_glass("|");
    assert_refused(
        try_slide(.lines[0] = TEXT("hi")), PROBLEM_UNSUPPORTED,
        "line1: a bar line cannot show text; it takes a number from 0 to 100, bar, segments");
    assert_refused(try_slide(.lines[1] = TEXT("5")), PROBLEM_UNSUPPORTED, "line2: a raw line");
    assert_refused(try_slide(.text = "hi"), PROBLEM_UNSUPPORTED, "text: no line");
    assert_refused(try_slide(.lines[2] = TEXT("")), PROBLEM_UNSUPPORTED, "line3: the last line");
}

#define SEGMENTS(...)                                                                              \
    SINGLE(PART_SEGMENTS, .patterns = (uint32_t[]){__VA_ARGS__},                                   \
           .pattern_count = sizeof((uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t))

static void segments_are_raw_patterns_within_the_line(void **state) {
    (void)state;
    stage_open(DIGITS(2), STARS(2), LCD(2));
    show(.lines = {SEGMENTS(119, 0x80 | 5), SEGMENTS(0x3FFF)});
    assert_glass("Ar.|#|");
    assert_true(cell_equal(stage.frame.cells[1], (struct cell){5, 'r', .point = true}));
    assert_true(cell_equal(stage.frame.cells[2], (struct cell){.pattern = 0x3FFF}));
    assert_refused(try_slide(.lines[0] = SEGMENTS(256)), PROBLEM_INVALID_COMMAND,
                   "line1: segments: 256 is not from 0 to 255");
    assert_refused(try_slide(.lines[1] = SEGMENTS(0x4000)), PROBLEM_INVALID_COMMAND, "to 16383");
    assert_refused(try_slide(.lines[0] = SEGMENTS(1, 2, 3)), PROBLEM_INVALID_COMMAND, "2 cells");
    assert_refused(try_slide(.lines[2] = SEGMENTS(1)), PROBLEM_UNSUPPORTED, "cannot show segments");
}

static void graphs_cannot_have_text_below_them_on_the_merged_screen(void **state) {
    (void)state;
    static const struct param params[] = {{.name = "channel", .max = 9}, {0}};
    struct item graphs = SINGLE(PART_GRAPHS, .graphs = {1, {{7}}});
    stage_open(LCD(8), LCD(8));
    assert_refused(try_slide(.lines[1] = graphs), PROBLEM_UNSUPPORTED, "cannot show graphs");
    stage.device.capabilities.graph_params = params;
    show(.text = "wraps to two");
    assert_refused(try_slide(.lines[0] = graphs), PROBLEM_UNSUPPORTED,
                   "line2: the graphs on line1");
    show(.lines[1] = graphs);
    assert_glass("wraps to|");
    assert_int_equal(stage.frame.graphs[1].values[0][0], 7);
    show(.lines[0] = graphs);
    assert_refused(try_slide(.lines[1] = TEXT("x")), PROBLEM_UNSUPPORTED, "text below");
    assert_refused(try_slide(.lines[1] = TEXT("")), PROBLEM_UNSUPPORTED, "blank line");
    assert_shows("a\nb", "a|b");
    assert_int_equal(stage.frame.graphs[0].count, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_new_display_is_blank_and_still),
        cmocka_unit_test(lines_lie_on_top_of_the_text_until_it_is_replaced),
        cmocka_unit_test(alignment_is_kept_by_lines_and_reset_by_text),
        cmocka_unit_test(auto_wraps_at_spaces_if_that_fits_and_else_scrolls),
        cmocka_unit_test(text_flows_over_lines_of_any_kind_and_skips_leds),
        cmocka_unit_test(wrap_splits_long_words_and_turns_screenfuls),
        cmocka_unit_test(a_wrapped_line_stays_on_its_line),
        cmocka_unit_test(further_lines_come_after_the_first_have_scrolled),
        cmocka_unit_test(clipping_is_still_and_warns),
        cmocka_unit_test(covered_text_causes_no_motion),
        cmocka_unit_test(bars_suit_their_line),
        cmocka_unit_test(a_bar_uses_the_blocks_that_the_device_has),
        cmocka_unit_test(a_bar_line_takes_numbers_and_no_other_text),
        cmocka_unit_test(segments_are_raw_patterns_within_the_line),
        cmocka_unit_test(graphs_cannot_have_text_below_them_on_the_merged_screen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
