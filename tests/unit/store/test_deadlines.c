/* Countdowns and expiry times on a board that boots without a clock. */
#include <math.h>

#include "tests/unit/store/storing.h"

#define CHANGED_LCD LCD "scroll_step = 1\n"
#define TWO_HOURS "{'line1': {'countdown': 7200}, 'ttl': 10800}"

enum { HOUR = 3600, DAY = 24 * HOUR };

static usec_t set_at;

static void move_clock(int64_t seconds) {
    virtual_clock_set_wall(llround((double)clock_moment().wall / SECOND) + seconds);
}

static void jump(int64_t seconds) {
    move_clock(seconds);
    store_clock_changed();
    world_run(SECOND);
}

static void set_two_hours(int64_t clock_error) {
    virtual_clock_set_boot("first");
    move_clock(clock_error);
    start(LCD);
    set_at = clock_now();
    world_do("lcd", TWO_HOURS);
    world_run(60 * SECOND);
}

static void restart(void) {
    stop();
    start(LCD);
}

static void reload_display(void) {
    reload(folder, CHANGED_LCD);
    world_run(3 * SECOND);
}

static void reboot(int64_t clock_error) {
    stop();
    virtual_clock_run(600 * SECOND);
    virtual_clock_set_boot("second");
    move_clock(clock_error);
    start(LCD);
}

/* The wall clock is set to whole seconds. */
static void check_deadline(usec_t deadline, usec_t expected) {
    assert_in_range(deadline, expected - 2 * SECOND, expected + 2 * SECOND);
}

static void check_countdown(void) {
    assert_non_null(screen_named("main"));
    check_deadline(screen_named("main")->slide.lines[0].parts->ends_at, set_at + 2 * HOUR * SECOND);
    assert_contains(world_line("lcd", 1), "1:");
}

static void check_both(void) {
    check_countdown();
    check_deadline(screen_named("main")->expires_at, set_at + 3 * HOUR * SECOND);
}

static void one_of_this_boot_outlasts_a_reload_and_the_time(void **state) {
    (void)state;
    set_two_hours(-DAY);
    reload_display();
    jump(DAY);
    check_both();
}

static void one_of_this_boot_outlasts_a_restart_and_the_time(void **state) {
    (void)state;
    set_two_hours(-DAY);
    restart();
    jump(DAY);
    check_both();
    reboot(0);
    check_both();
}

static void one_of_this_boot_outlasts_a_clock_that_goes_back(void **state) {
    (void)state;
    set_two_hours(DAY);
    restart();
    jump(-DAY);
    check_both();
}

static void the_time_may_arrive_while_the_daemon_is_down(void **state) {
    (void)state;
    set_two_hours(-DAY);
    stop();
    move_clock(DAY);
    start(LCD);
    check_both();
    reboot(0);
    check_both();
}

static void the_time_may_arrive_while_the_display_has_left(void **state) {
    (void)state;
    set_two_hours(-DAY);
    reload(folder, SIGN);
    jump(DAY);
    reboot(0);
    check_both();
}

static void a_reload_needs_no_boot_id_and_no_file(void **state) {
    (void)state;
    move_clock(-DAY);
    start_in(NULL, LCD);
    set_at = clock_now();
    world_do("lcd", TWO_HOURS);
    reload(NULL, CHANGED_LCD);
    world_run(3 * SECOND);
    jump(DAY);
    check_both();
}

static void another_line_leaves_a_restored_countdown_to_be_corrected(void **state) {
    (void)state;
    set_two_hours(0);
    reboot(-DAY);
    usec_t renewed_at = clock_now();
    world_do("lcd", "{'line2': 'news'}");
    jump(DAY);
    check_countdown();
    assert_string_equal(world_line("lcd", 2), "news");
    check_deadline(screen_named("main")->expires_at, renewed_at + 3 * HOUR * SECOND);
}

static void a_countdown_that_replaces_a_restored_one_is_not_corrected(void **state) {
    (void)state;
    set_two_hours(0);
    reboot(-DAY);
    set_at = clock_now();
    world_do("lcd", TWO_HOURS);
    jump(DAY);
    check_both();
}

static void one_of_an_earlier_boot_waits_for_the_time_through_reloads_and_restarts(void **state) {
    (void)state;
    set_two_hours(0);
    reboot(-DAY);
    usec_t provisional = screen_named("main")->slide.lines[0].parts->ends_at;
    world_do("lcd", "{'brightness': 50}");
    world_run(60 * SECOND);
    reload_display();
    restart();
    check_deadline(screen_named("main")->slide.lines[0].parts->ends_at, provisional);
    jump(DAY);
    check_both();
}

static void one_of_an_earlier_boot_recovers_from_a_clock_that_was_ahead(void **state) {
    (void)state;
    set_two_hours(0);
    reboot(2 * HOUR);
    assert_string_equal(world_line("lcd", 1), "0:00");
    reload_display();
    jump(-2 * HOUR);
    check_both();
}

static void each_countdown_of_a_screen_keeps_its_own_clock(void **state) {
    (void)state;
    set_two_hours(0);
    reboot(-DAY);
    usec_t second_set_at = clock_now();
    world_do("lcd", "{'line2': {'countdown': 600}}");
    restart();
    jump(DAY);
    check_countdown();
    check_deadline(screen_named("main")->slide.lines[1].parts->ends_at,
                   second_set_at + 600 * SECOND);
}

static const struct part *part_at(unsigned line, unsigned index) {
    return &screen_named("main")->slide.lines[line].parts[index];
}

static void countdowns_among_parts_are_corrected_one_by_one(void **state) {
    (void)state;
    virtual_clock_set_boot("first");
    start(LCD);
    set_at = clock_now();
    world_do("lcd", "{'line1': ['A', {'countdown': 7200}, ' ', {'countdown': 9000}], 'line2':"
                    " {'text': ['B', {'countdown': '2026-01-31T12:00Z'}, {'fill': ' '},"
                    " {'countdown': 8000}], 'align': 'right'}}");
    world_run(60 * SECOND);
    jump(DAY);
    restart();
    check_deadline(part_at(0, 3)->ends_at, set_at + 9000 * SECOND);
    assert_true(is_stored(folder, "\"line1.3\""));
    assert_contains(world_line("lcd", 2), "B0:00 ");
    jump(-DAY);
    reboot(-DAY);
    assert_contains(world_line("lcd", 2), "B27:4");
    reload_display();
    restart();
    jump(DAY);
    check_deadline(part_at(0, 1)->ends_at, set_at + 7200 * SECOND);
    check_deadline(part_at(0, 3)->ends_at, set_at + 9000 * SECOND);
    check_deadline(part_at(1, 3)->ends_at, set_at + 8000 * SECOND);
    world_run(SECOND);
    assert_contains(world_line("lcd", 2), "B3:4");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(one_of_this_boot_outlasts_a_reload_and_the_time),
        CASE(one_of_this_boot_outlasts_a_restart_and_the_time),
        CASE(one_of_this_boot_outlasts_a_clock_that_goes_back),
        CASE(the_time_may_arrive_while_the_daemon_is_down),
        CASE(the_time_may_arrive_while_the_display_has_left),
        CASE(a_reload_needs_no_boot_id_and_no_file),
        CASE(another_line_leaves_a_restored_countdown_to_be_corrected),
        CASE(a_countdown_that_replaces_a_restored_one_is_not_corrected),
        CASE(one_of_an_earlier_boot_waits_for_the_time_through_reloads_and_restarts),
        CASE(one_of_an_earlier_boot_recovers_from_a_clock_that_was_ahead),
        CASE(each_countdown_of_a_screen_keeps_its_own_clock),
        CASE(countdowns_among_parts_are_corrected_one_by_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
