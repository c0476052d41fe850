/* The order of notifications. */
#include "tests/unit/content/stage.h"

#define try_notify(...) stage_try((struct content_change){.notify = {.given = true, __VA_ARGS__}})
#define notify(...) assert_true(try_notify(__VA_ARGS__))
#define dismiss() assert_true(stage_try((struct content_change){.dismiss = true}))

/* Dismisses them all. */
static const char *queue_read(void) {
    static struct buffer texts;
    buffer_drop(&texts, texts.length);
    while (content_notification_count(stage.content) > 0) {
        buffer_add_text(&texts, stage_glass());
        dismiss();
    }
    return buffer_text(&texts);
}

static void a_higher_priority_interrupts_and_the_other_comes_back(void **state) {
    (void)state;
    stage_open(LCD(4));
    notify(.slide.text = "Door", .duration = 4 * SECOND, .beep = {2000, SECOND});
    assert_int_equal(stage.rendering.beep.frequency, 2000);
    stage_run(3 * SECOND);
    notify(.slide.text = "FIRE", .priority = 1, .duration = 9 * SECOND, .beep = {3000, SECOND});
    assert_glass("FIRE");
    assert_int_equal(stage.rendering.beep.frequency, 3000);
    assert_step(9 * SECOND, "Door");
    assert_int_equal(stage.rendering.beep.frequency, 0);
    assert_step(4 * SECOND, "");
}

static void they_go_by_priority_and_then_by_age(void **state) {
    (void)state;
    stage_open(LCD(4));
    notify(.slide.text = "f", .priority = -1);
    notify(.slide.text = "d");
    notify(.slide.text = "a", .priority = 9);
    notify(.slide.text = "e");
    notify(.slide.text = "c", .priority = 1);
    notify(.slide.text = "b", .priority = 9);
    assert_string_equal(queue_read(), "abcdef");
}

static void a_replacement_moves_only_with_another_priority(void **state) {
    (void)state;
    stage_open(LCD(4));
    notify(.name = "sinks", .slide.text = "?", .priority = 5);
    notify(.name = "stays", .slide.text = "?");
    notify(.slide.text = "c");
    notify(.name = "rises", .slide.text = "?");
    notify(.name = "stays", .slide.text = "b");
    notify(.name = "sinks", .slide.text = "d");
    assert_glass("b");
    notify(.name = "rises", .slide.text = "a", .priority = 1);
    assert_string_equal(queue_read(), "abcd");
}

static void a_full_queue_keeps_no_higher_priority_out(void **state) {
    (void)state;
    stage_open(LCD(4));
    for (unsigned i = 0; i < MAX_NOTIFICATIONS; i++)
        notify(.slide.text = i + 1 < MAX_NOTIFICATIONS ? "." : "last");
    assert_refused(try_notify(.slide.text = "?"), PROBLEM_QUEUE_FULL, "a higher priority");
    notify(.slide.text = "FIRE", .priority = 1);
    assert_warned("the last of them was dismissed");
    assert_string_equal(queue_read(), "FIRE...............................");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_higher_priority_interrupts_and_the_other_comes_back),
        cmocka_unit_test(they_go_by_priority_and_then_by_age),
        cmocka_unit_test(a_replacement_moves_only_with_another_priority),
        cmocka_unit_test(a_full_queue_keeps_no_higher_priority_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
