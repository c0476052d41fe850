#include "tests/unit/content/stage.h"

#define MARQUEE_STEP (200 * MSEC)

static void scrolling_rests_at_both_ends(void **state) {
    (void)state;
    stage_open(LCD(4));
    assert_shows("abcdef", "abcd");
    assert_step(SECOND, "bcde");
    assert_step(STEP, "cdef");
    assert_step(SECOND, "abcd");
    assert_false(stage.rendering.turned);
}

static void a_late_render_moves_one_step_and_an_early_one_none(void **state) {
    (void)state;
    stage_open(LCD(4));
    show(.text = "abcdefgh");
    stage_skip(60 * SECOND);
    assert_glass("bcde");
    stage_skip(STEP - 1);
    assert_step(1, "cdef");
}

static void only_new_wording_restarts_a_line(void **state) {
    (void)state;
    stage_open(LCD(4), LCD(4));
    show(.text = "abcdefgh 9.5\nx");
    stage_step();
    assert_shows("abcdefgh 9.5\nx", "bcde|x");
    assert_shows("abcdefgh 9.5\ny", "bcde|y");
    assert_shows("abcdefgh 10\ny", "bcde|y");
    show(.lines[1] = TEXT("z"));
    assert_step(STEP, "cdef|z");
    assert_shows("abcdefghi", "abcd|");
}

static void a_text_that_shrinks_stays_within_its_strip(void **state) {
    (void)state;
    stage_open(LCD(4));
    show(.text = "abcd 100000");
    stage_run(SECOND + 5 * STEP);
    assert_shows("abcd 1", "cd 1");
    assert_step(SECOND, "abcd");
}

static void a_matrix_scrolls_by_dots(void **state) {
    (void)state;
    stage_open(MATRIX(8));
    show(.text = "FLY");
    assert_step(SECOND, "L");
    assert_int_equal(stage.frame.cells[5].glyph, 'L');
    assert_int_equal(stage_step(), STEP / 6);
    assert_int_equal(stage.frame.cells[4].glyph, 'L');
}

static void stage_open_marquees(void) {
    struct line line = STARS(4);
    line.marquee = true;
    stage_open(line, line);
    stage.device.capabilities.marquee_step = MARQUEE_STEP;
}

static void the_cells_follow_a_marquee(void **state) {
    (void)state;
    stage_open_marquees();
    assert_shows("ABCDE", "   A|");
    assert_int_equal(stage.frame.marquee.length, 8);
    assert_memory_equal(stage.frame.marquee.text, "ABCDE   ", 8);
    assert_step(MARQUEE_STEP, "  AB|");
    assert_shows("ABCDE", "  AB|");
    stage_skip(7 * MARQUEE_STEP);
    assert_glass("   A|");
    stage_skip(4 * MARQUEE_STEP);
    assert_glass("BCDE|");
}

static void one_line_keeps_the_marquee(void **state) {
    (void)state;
    stage_open_marquees();
    show(.lines[1] = TEXT("ABCDE"));
    stage_step();
    show(.lines[0] = TEXT("VWXYZ"));
    assert_glass("VWXY|  AB");
    assert_int_equal(stage.frame.marquee.line, 1);
    show(.lines[1] = TEXT("A"));
    assert_glass("VWXY|A");
    assert_int_equal(stage.frame.marquee.length, 0);
}

static void a_marquee_is_only_for_what_the_device_can_scroll(void **state) {
    (void)state;
    char text[MAX_MARQUEE] = "";
    stage_open_marquees();
    show(.text = memset(text, 'A', MAX_MARQUEE - 3));
    assert_int_equal(stage.frame.marquee.length, MAX_MARQUEE);
    assert_shows(memset(text, 'A', MAX_MARQUEE - 2), "AAAA|");
    assert_shows("A.BCDE", "A.BCD|");
    show("ABCDE", .blink = true);
    assert_glass("ABCD|");
    show("", .lines[0] = SINGLE(PART_CLOCK, .text = "YEAR %Y"));
    assert_glass("YEAR|");
}

static void a_marquee_finishes_its_pass_before_the_next_screen(void **state) {
    (void)state;
    stage_open_marquees();
    show_screen("a", .slide.text = "ABCDE", .dwell = 2 * SECOND);
    show_screen("b", .slide.text = "B");
    stage_run(16 * MARQUEE_STEP - 1);
    assert_step(1, "B|");
    assert_int_equal(stage.frame.marquee.length, 0);
}

static void blinking_alternates_with_a_blank_frame(void **state) {
    (void)state;
    stage_open(LCD(4));
    show("Fire", .blink = true);
    assert_glass("Fire");
    assert_false(stage.frame.blink);
    assert_step(500 * MSEC, "");
    assert_step(500 * MSEC, "Fire");
    stage_step();
    show_screen(.options = OPTION_BLINK);
    assert_glass("Fire");
    assert_still();
}

static void a_device_that_blinks_is_left_to_it(void **state) {
    (void)state;
    stage_open(LCD(4));
    stage.device.capabilities.blinks = true;
    show("Fire", .blink = true);
    assert_true(stage.frame.blink);
    assert_still();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scrolling_rests_at_both_ends),
        cmocka_unit_test(a_late_render_moves_one_step_and_an_early_one_none),
        cmocka_unit_test(only_new_wording_restarts_a_line),
        cmocka_unit_test(a_text_that_shrinks_stays_within_its_strip),
        cmocka_unit_test(a_matrix_scrolls_by_dots),
        cmocka_unit_test(the_cells_follow_a_marquee),
        cmocka_unit_test(one_line_keeps_the_marquee),
        cmocka_unit_test(a_marquee_is_only_for_what_the_device_can_scroll),
        cmocka_unit_test(a_marquee_finishes_its_pass_before_the_next_screen),
        cmocka_unit_test(blinking_alternates_with_a_blank_frame),
        cmocka_unit_test(a_device_that_blinks_is_left_to_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
