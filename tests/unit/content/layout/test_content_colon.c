/* Lines of digits with a colon, as clock boards have. */
#include "daemon/content/scroll.h"
#include "tests/unit/content/stage.h"

#define CLOCK_BOARD(has_points)                                                                    \
    { .kind = LINE_7SEG, .columns = 4, .bits = 8, .points = (has_points), .colon = 2 }

static void a_time_lights_the_colon_and_takes_four_cells(void **state) {
    (void)state;
    for (int points = 0; points < 2; points++) {
        stage_open(CLOCK_BOARD(points));
        assert_shows("12:34", "12:34");
        assert_still();
        assert_true(stage.frame.cells[1].colon && !stage.frame.cells[1].point);
        assert_int_equal(stage.warnings.count, 0);
        assert_shows("--:--", "--:--");
        assert_shows("1234", "1234");
        assert_shows(":", "  :");
        show(.lines[0] = SINGLE(PART_COUNTDOWN, .number = 600));
        assert_glass("10:00");
        assert_step(SECOND, " 9:59");
    }
}

static void text_moves_to_meet_the_colon(void **state) {
    (void)state;
    stage_open(CLOCK_BOARD(false));
    assert_shows("12:3", "12:3");
    show(.text = "9:05", .align = ALIGN_LEFT);
    assert_glass(" 9:05");
}

static void a_colon_between_parts_is_the_same_colon(void **state) {
    (void)state;
    stage_open(CLOCK_BOARD(false));
    show(.lines[0] = PARTS({PART_TEXT, .text = "12"}, {PART_TEXT, .text = ":"},
                           {PART_VALUE, .number = 34}));
    assert_glass("12:34");
}

static void elsewhere_it_is_a_point_or_a_gap(void **state) {
    (void)state;
    stage_open(CLOCK_BOARD(true));
    assert_shows("123:4", "123.4");
    assert_shows("1:2:3", " 1.2.3");
    stage_open(CLOCK_BOARD(false));
    assert_shows("Err: bad", "Err");
    assert_shows("1:234", "");
    assert_step(SCROLL_REST, "   1");
    assert_step(STEP, "  1");
    assert_step(STEP, " 1 2");
}

static void a_decimal_point_never_becomes_the_colon_or_vanishes(void **state) {
    (void)state;
    stage_open(CLOCK_BOARD(true));
    assert_shows("12.34", "12.34");
    assert_false(stage.frame.cells[1].colon);
    stage_open(CLOCK_BOARD(false));
    assert_shows("12.34", "12_3");
    assert_shows("12,34", "12_3");
    show(.lines[0] = SINGLE(PART_VALUE, .number = 12.34, .decimals = 2));
    assert_glass("12_3");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_time_lights_the_colon_and_takes_four_cells),
        cmocka_unit_test(text_moves_to_meet_the_colon),
        cmocka_unit_test(a_colon_between_parts_is_the_same_colon),
        cmocka_unit_test(elsewhere_it_is_a_point_or_a_gap),
        cmocka_unit_test(a_decimal_point_never_becomes_the_colon_or_vanishes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
