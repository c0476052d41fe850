#include <stdio.h>

#include "tests/unit/content/stage.h"

#define try_notify(...) stage_try((struct content_change){.notify = {.given = true, __VA_ARGS__}})
#define notify(...) assert_true(try_notify(__VA_ARGS__))
#define dismiss(name)                                                                              \
    assert_true(stage_try((struct content_change){.dismiss = true, .dismiss_name = (name)}))

static void stage_open_three_screens(void) {
    stage_open(LCD(4));
    show_screen("a", .slide.text = "A");
    show_screen("b", .slide.text = "B", .dwell = 2 * SECOND);
    show_screen("c", .slide.text = "C");
}

static void equal_screens_take_turns(void **state) {
    (void)state;
    stage_open_three_screens();
    assert_glass("A");
    assert_true(content_screen_is_covered(stage.content, "b"));
    assert_false(content_screen_is_covered(stage.content, "a"));
    assert_false(content_screen_is_covered(stage.content, "unknown"));
    assert_step(5 * SECOND, "B");
    assert_true(stage.rendering.turned);
    assert_string_equal(content_visible_screen(stage.content)->name, "b");
    assert_step(2 * SECOND, "C");
    stage_skip(60 * SECOND);
    assert_glass("A");
    assert_step(5 * SECOND, "B");
}

static void an_update_keeps_the_place_and_the_turn(void **state) {
    (void)state;
    stage_open_three_screens();
    stage_run(3 * SECOND);
    show_screen("a", .slide.text = "A2");
    assert_false(stage.rendering.turned);
    assert_string_equal(content_screen(stage.content, 0)->name, "a");
    assert_step(2 * SECOND, "B");
}

static void a_higher_priority_suspends_the_rotation(void **state) {
    (void)state;
    stage_open_three_screens();
    stage_step();
    show_screen("alarm", .slide.text = "Fire", .priority = 10);
    assert_glass("Fire");
    assert_still();
    show_screen("alarm", .slide.lines[0] = TEXT("Gas"));
    assert_glass("Gas");
    show_screen("alarm", .slide.text = "Over");
    assert_glass("B");
    assert_int_equal(content_screen(stage.content, 3)->priority, 0);
}

static void a_screen_that_goes_or_is_blank_hands_the_turn_on(void **state) {
    (void)state;
    stage_open_three_screens();
    stage_step();
    show_screen("b", .slide.lines[0] = TEXT(""));
    assert_glass("C");
    assert_false(content_screen_is_covered(stage.content, "b"));
    show_screen("c", .remove = true);
    show_screen("never was", .remove = true);
    assert_glass("A");
    assert_still();
    assert_int_equal(content_screen_count(stage.content), 2);
}

static void a_screen_expires_after_its_last_update(void **state) {
    (void)state;
    stage_open(LCD(4));
    show_screen(.slide.text = "A", .ttl = 10 * SECOND);
    stage_run(6 * SECOND);
    show(.lines[0] = TEXT("B"));
    assert_step(10 * SECOND, "");
    assert_true(stage.rendering.expired && stage.rendering.turned);
    assert_int_equal(content_screen_count(stage.content), 0);
    show_screen(.slide.text = "A", .ttl = 10 * SECOND, .time_left = 3 * SECOND);
    assert_int_equal(content_screen(stage.content, 0)->ttl, 10 * SECOND);
    assert_step(3 * SECOND, "");
}

static void an_update_does_not_revive_what_has_expired_unseen(void **state) {
    (void)state;
    stage_open(LCD(4), LCD(4));
    show_screen(.slide.text = "old", .ttl = SECOND);
    stage.now.monotonic += 2 * SECOND;
    show(.lines[1] = TEXT("new"));
    assert_glass("|new");
    assert_true(stage.rendering.expired);
    assert_still();
}

static void long_text_finishes_its_pass_first(void **state) {
    (void)state;
    stage_open(LCD(4));
    show_screen("a", .slide.text = "abcdefg", .dwell = SECOND);
    show_screen("b", .slide.text = "1\n2", .dwell = SECOND);
    stage_run(SECOND + 2 * STEP);
    assert_glass("defg");
    assert_step(SECOND, "1");
    stage_run(3 * SECOND);
    assert_glass("2");
    assert_step(3 * SECOND, "abcd");
}

static void the_shorter_of_two_scrolling_lines_waits(void **state) {
    (void)state;
    stage_open(LCD(4), LCD(4));
    show_screen("a", .slide.text = "abcde\nabcdefghij", .dwell = SECOND);
    show_screen("b", .slide.text = "B");
    stage_run(2 * SECOND + 5 * STEP - 1);
    assert_glass("bcde|ghij");
    assert_step(1, "B|");
}

static void a_stream_of_long_texts_does_not_starve_other_screens(void **state) {
    (void)state;
    stage_open(LCD(4));
    show_screen("a", .slide.text = "long text");
    show_screen("b", .slide.text = "B");
    for (unsigned i = 0; i < 11; i++) {
        stage_run(500 * MSEC);
        show_screen("a", .slide.text = i % 2 ? "long text" : "other text");
    }
    assert_glass("B");
}

static void the_33rd_screen_and_notification_are_refused(void **state) {
    (void)state;
    char name[8];
    stage_open(LCD(4));
    for (unsigned i = 0; i < MAX_SCREENS; i++) {
        snprintf(name, sizeof name, "%u", i);
        show_screen(name, .slide.text = name);
        notify(.name = name, .slide.text = name);
    }
    assert_refused(try_slide(.text = "more"), PROBLEM_QUEUE_FULL, "32 screens");
    assert_refused(try_notify(.slide.text = "more"), PROBLEM_QUEUE_FULL, "32 notifications");
    show_screen("7", .slide.text = "new");
    show_screen("main", .remove = true);
    notify(.name = "7", .slide.text = "new");
    assert_true(stage_try((struct content_change){.dismiss = true, .notify.given = true}));
    assert_int_equal(content_notification_count(stage.content), MAX_NOTIFICATIONS);
}

static void notifications_queue_and_the_screen_returns(void **state) {
    (void)state;
    stage_open_three_screens();
    stage_step();
    notify(.slide.text = "one", .duration = 4 * SECOND);
    uint64_t first = stage.number;
    notify(.slide.text = "two", .slide.align = ALIGN_RIGHT, .duration = 3 * SECOND,
           .beep = {2000, SECOND});
    assert_glass("one");
    assert_int_equal(stage.rendering.beep.frequency, 0);
    assert_null(content_visible_screen(stage.content));
    assert_true(content_screen_is_covered(stage.content, "b"));
    assert_true(content_notification_is_covered(stage.content, stage.number));
    assert_false(content_notification_is_covered(stage.content, first));
    assert_step(4 * SECOND, " two");
    assert_int_equal(stage.rendering.beep.frequency, 2000);
    stage_render();
    assert_int_equal(stage.rendering.beep.frequency, 0);
    assert_step(3 * SECOND, "B");
    assert_true(stage.rendering.turned);
}

static void a_held_notification_stays_until_dismissed(void **state) {
    (void)state;
    stage_open(LCD(4));
    notify(.slide.text = "held");
    notify(.name = "bell", .slide.text = "bell", .duration = SECOND);
    notify(.slide.text = "last", .duration = SECOND);
    assert_still();
    dismiss("bell");
    dismiss("unknown");
    assert_glass("held");
    dismiss(NULL);
    assert_glass("last");
    assert_step(SECOND, "");
    dismiss(NULL);
}

static void a_name_replaces_in_place_and_starts_the_time_again(void **state) {
    (void)state;
    stage_open(LCD(4));
    notify(.name = "volume", .slide.text = "10", .duration = 2 * SECOND);
    notify(.slide.text = "next", .duration = SECOND);
    stage_run(SECOND);
    notify(.name = "volume", .slide.text = "20", .duration = 2 * SECOND);
    assert_glass("20");
    assert_step(2 * SECOND, "next");
}

static void a_long_notification_finishes_its_pass(void **state) {
    (void)state;
    stage_open(LCD(4));
    notify(.slide.text = "abcdef日", .duration = SECOND);
    assert_warned("notify: text: ");
    stage_run(SECOND + 2 * STEP);
    assert_glass("def?");
    assert_step(SECOND, "");
    assert_refused(try_notify(.slide.lines[1] = TEXT("x")), PROBLEM_UNSUPPORTED, "notify: line2");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equal_screens_take_turns),
        cmocka_unit_test(an_update_keeps_the_place_and_the_turn),
        cmocka_unit_test(a_higher_priority_suspends_the_rotation),
        cmocka_unit_test(a_screen_that_goes_or_is_blank_hands_the_turn_on),
        cmocka_unit_test(a_screen_expires_after_its_last_update),
        cmocka_unit_test(an_update_does_not_revive_what_has_expired_unseen),
        cmocka_unit_test(long_text_finishes_its_pass_first),
        cmocka_unit_test(the_shorter_of_two_scrolling_lines_waits),
        cmocka_unit_test(a_stream_of_long_texts_does_not_starve_other_screens),
        cmocka_unit_test(the_33rd_screen_and_notification_are_refused),
        cmocka_unit_test(notifications_queue_and_the_screen_returns),
        cmocka_unit_test(a_held_notification_stays_until_dismissed),
        cmocka_unit_test(a_name_replaces_in_place_and_starts_the_time_again),
        cmocka_unit_test(a_long_notification_finishes_its_pass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
