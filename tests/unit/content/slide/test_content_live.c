#include <time.h>

#include "tests/unit/content/stage.h"

#define CLOCK(format) SINGLE(PART_CLOCK, .text = (format))
#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)

static const char berlin[] = "CET-1CEST,M3.5.0,M10.5.0/3";

static void stage_open_at(const char *zone, const char *utc) {
    struct tm time = {0};
    assert_non_null(strptime(utc, "%F %T", &time));
    setenv("TZ", zone, 1);
    stage_open(LCD(24), LCD(24));
    stage.now.wall = timegm(&time) * (int64_t)SECOND;
}

static void a_clock_wakes_only_when_it_changes(void **state) {
    (void)state;
    stage_open_at(berlin, "2026-01-31 11:34:20");
    stage.now.wall += 250 * MSEC;
    show(.lines[0] = CLOCK("%T"));
    assert_step(750 * MSEC, "12:34:21|");
    show(.lines[0] = CLOCK("%H:%M"));
    assert_step(39 * SECOND, "12:35|");
    assert_false(stage.rendering.turned);
    show(.lines[0] = CLOCK("%a %d %b"));
    assert_step(11 * HOUR + 25 * MINUTE, "Sun 01 Feb|");
}

static void a_clock_follows_daylight_saving(void **state) {
    (void)state;
    stage_open_at(berlin, "2026-03-29 00:59:00");
    show(.lines[0] = CLOCK("%H:%M"));
    assert_step(MINUTE, "03:00|");
    stage_open_at(berlin, "2026-10-25 00:00:00");
    show(.lines[0] = CLOCK("%H h"));
    assert_step(2 * HOUR, "03 h|");
    stage_open_at(berlin, "2026-10-24 22:00:00");
    show(.lines[0] = CLOCK("%d"));
    assert_step(25 * HOUR, "26|");
    stage_open_at("NPT-5:45", "2026-01-01 00:00:00");
    show(.lines[0] = CLOCK("%H"));
    assert_step(15 * MINUTE, "06|");
}

static void a_jump_of_the_wall_clock_moves_clocks_and_not_countdowns(void **state) {
    (void)state;
    stage_open_at("UTC0", "1970-01-01 00:00:10");
    show(.lines = {CLOCK("%Y %H:%M"), SINGLE(PART_COUNTDOWN, .number = 90)});
    stage.now.wall = INT64_C(1790164800) * SECOND;
    stage_render();
    assert_glass("2026 12:00|1:30");
    stage.now.wall -= HOUR;
    stage_render();
    assert_glass("2026 11:00|1:30");
}

static void odd_formats_are_harmless_and_huge_ones_refused(void **state) {
    (void)state;
    stage_open_at("UTC0", "2026-01-31 08:00:00");
    show(.lines = {CLOCK("%H%n%M%t%%s %"), CLOCK("")});
    assert_glass("08 00 %s %|");
    assert_refused(try_slide(.lines[0] = CLOCK("%2147483647Y")), PROBLEM_INVALID_COMMAND,
                   "line1: clock: the format gives more than 255 bytes");
    show(.lines[0] = CLOCK("%255Y"));
    assert_false(try_slide(.lines[0] = CLOCK("%256Y")));
}

static void a_countdown_stops_at_zero(void **state) {
    (void)state;
    stage_open(LCD(8));
    show(.lines[0] = SINGLE(PART_COUNTDOWN, .number = 3600));
    assert_glass("1:00:00");
    assert_step(SECOND, "59:59");
    show(.lines[0] = SINGLE(PART_COUNTDOWN, .number = 1.5));
    assert_glass("0:02");
    assert_step(500 * MSEC, "0:01");
    assert_step(SECOND, "0:00");
    assert_still();
}

static void a_covered_countdown_runs_on_without_waking(void **state) {
    (void)state;
    stage_open(DIGITS(4));
    show(.lines[0] = SINGLE(PART_COUNTDOWN, .number = 300));
    show_screen("alarm", .slide.text = "Door", .priority = 1, .ttl = MINUTE);
    assert_step(MINUTE, " 4.00");
}

static void ticks_do_not_restart_scrolling(void **state) {
    (void)state;
    stage_open(LCD(4), LCD(4));
    show(.lines = {TEXT("abcdefghij"), SINGLE(PART_COUNTDOWN, .number = 9)});
    stage_run(SECOND + 4 * STEP);
    assert_glass("fghi|0:07");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_clock_wakes_only_when_it_changes),
        cmocka_unit_test(a_clock_follows_daylight_saving),
        cmocka_unit_test(a_jump_of_the_wall_clock_moves_clocks_and_not_countdowns),
        cmocka_unit_test(odd_formats_are_harmless_and_huge_ones_refused),
        cmocka_unit_test(a_countdown_stops_at_zero),
        cmocka_unit_test(a_covered_countdown_runs_on_without_waking),
        cmocka_unit_test(ticks_do_not_restart_scrolling),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
