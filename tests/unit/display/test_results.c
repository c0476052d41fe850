/* What becomes of commands: their order, their results, and their time on the wire. */
#include "tests/support/world.h"

#define READ_PEAK "FF 05 0F 00 ED"

static int start(void **state) {
    (void)state;
    world_start("[display lcd]\nprotocol = superlcd\nport = emulator\nsensors = none\n"
                "[display panel]\nprotocol = ks480\nport = emulator\nglass = demo\n");
    world_take_sent("lcd");
    return 0;
}

static unsigned count_of(const char *text, const char *part) {
    unsigned count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

static void only_state_that_is_replaced_whole_is_superseded(void **state) {
    (void)state;
    const struct outcome *first = world_post("lcd", "{'line1': 'a'}");
    const struct outcome *both = world_post("lcd", "{'line1': 'b', 'line2': 'c'}");
    const struct outcome *other = world_post("lcd", "{'screen': 'x', 'line1': 'd'}");
    world_do("lcd", "{'line1': 'e'}");
    assert_string_equal(first->status, "superseded");
    assert_string_equal(both->status, "done");
    assert_string_equal(other->status, "pending");
    assert_string_equal(world_line("lcd", 2), "c");
}

static void a_notification_that_is_dismissed_unseen_is_superseded(void **state) {
    (void)state;
    const struct outcome *unseen = world_post("lcd", "{'notify': 'never shown'}");
    world_do("lcd", "{'dismiss': true}");
    assert_string_equal(unseen->status, "superseded");
}

static void the_last_of_a_burst_shows_within_two_frames(void **state) {
    (void)state;
    const struct outcome *whole =
        world_do("lcd", "{'text': '%s'}", "ABCDEFGHIJKLMNOPQRST\\nABCDEFGHIJKLMNOPQRST");
    for (unsigned i = 0; i < 5000; i++) {
        world_post("lcd", "{'text': '%020u\\n%020u'}", i * 2654435761U, ~i * 40503U);
        world_run(97);
        assert_in_range(cable_backlog(world_cable("lcd")), 0, 50);
    }
    const struct outcome *last =
        world_do("lcd", "{'text': '%s'}", "abcdefghijklmnopqrst\\nabcdefghijklmnopqrst");
    assert_in_range(last->known_at - last->sent_at, 0, 2 * (whole->known_at - whole->sent_at));
}

static void state_reaches_the_device_before_a_later_action(void **state) {
    (void)state;
    world_post("lcd", "{'text': 'A'}");
    world_run(MSEC);
    world_post("lcd", "{'text': 'Z'}");
    world_do("lcd", "{'read': 'peak0'}");
    const char *sent = world_take_sent("lcd");
    assert_true(strstr(sent, "5A") && strstr(sent, "5A") < strstr(sent, READ_PEAK));
}

static void a_flood_starves_neither_actions_nor_polls(void **state) {
    (void)state;
    world_reload("[display lcd]\nprotocol = superlcd\nport = emulator\nsensors = analog0:0.5\n");
    world_do("lcd", "start");
    const struct outcome *read = world_post("lcd", "{'read': 'peak0'}");
    world_poke("lcd", "{'sensor': 'analog0', 'value': 5}");
    for (unsigned i = 0; i < 2000; i++) {
        world_post("lcd", "%u", i);
        world_run(MSEC);
    }
    assert_string_equal(read->status, "done");
    struct display *display = world_display("lcd");
    assert_true(
        display_reading(display, capabilities_find_sensor(display_capabilities(display), "analog0"))
            ->value == 5);
}

static void offline_state_is_kept_and_actions_are_refused(void **state) {
    (void)state;
    const struct outcome *waiting = world_post("lcd", "{'read': 'peak0'}");
    world_plug("lcd", false);
    assert_string_equal(waiting->code, "offline");
    assert_string_equal(world_send("lcd", "kept")->status, "pending");
    assert_string_equal(world_send("lcd", "{'text': 'lost', 'read': 'peak0'}")->code, "offline");
    assert_string_equal(world_send("lcd", "{'notify': 'late'}")->code, "offline");
    world_run(60 * SECOND);
    world_plug("lcd", true);
    WORLD_UNTIL(!strcmp(world_line("lcd", 1), "kept"), 2 * SECOND);
    world_run(SECOND);
    assert_null(strstr(world_take_sent("lcd"), READ_PEAK));
    assert_int_equal(world_log_count("lcd: offline"), 1);
    assert_int_equal(display_statistics(world_display("lcd"))->reconnects, 1);
}

static void a_silent_device_is_offline_with_the_reason(void **state) {
    (void)state;
    world_poke("lcd", "{'power': false}");
    assert_string_equal(world_send("lcd", "kept")->status, "pending");
    assert_contains(display_error(world_display("lcd")), "no answer on emulator at 9600 baud");
}

static void only_a_harmless_action_is_sent_again(void **state) {
    (void)state;
    cable_plan_fault(world_cable("lcd"), TO_HOST, FAULT_DROP, 3, 0);
    assert_string_equal(world_send("lcd", "{'read': 'peak0'}")->code, "device_error");
    world_run(SECOND);
    assert_int_equal(count_of(world_take_sent("lcd"), READ_PEAK), 1);

    world_do("lcd", "settled");
    world_poke("lcd", "{'sensor': 'analog1', 'value': 0}");
    cable_plan_fault(world_cable("lcd"), TO_HOST, FAULT_DROP, 3, 0);
    world_do("lcd", "{'read': 'analog1'}");
    assert_int_equal(count_of(world_take_sent("lcd"), "FF 05 0B 01"), 2);
}

static void the_action_queue_is_bounded(void **state) {
    const struct outcome *last = NULL;
    (void)state;
    for (int i = 0; i < MAX_ACTIONS; i++)
        last = world_post("lcd", "{'read': 'pin0'}");
    assert_string_equal(world_post("lcd", "{'text': 'no', 'read': 'pin0'}")->code, "queue_full");
    WORLD_UNTIL(last->known, 5 * SECOND);
    assert_string_equal(last->status, "done");
    assert_string_equal(world_line("lcd", 1), "");
}

static void writes_to_non_volatile_memory_are_rationed(void **state) {
    const char *store = "{'native': {'command': 'store_peak', 'delay': 0}}";
    (void)state;
    for (int i = 0; i < 10; i++)
        world_do("lcd", "%s", store);
    assert_contains(world_send("lcd", "%s", store)->message, "try again in");
    world_run(60 * SECOND);
    world_do("lcd", "%s", store);
    assert_int_equal(world_emulator("lcd")->stores, 11);
}

static void after_a_native_command_that_draws_the_glass_is_left_alone(void **state) {
    const char *graph = "{'native': {'command': 'mixed_mode1', 'channel_a': 0}}";
    (void)state;
    world_do("lcd", "{'line2': {'clock': '%%S'}}");
    world_do("lcd", "%s", graph);
    world_run(200 * SECOND);
    assert_int_equal(world_glass("lcd")->frame.graphs[1].count, 1);
    world_do("lcd", "back");
    assert_true(world_in_step("lcd"));

    world_post("lcd", "%s", graph);
    world_post("lcd", "later");
    world_run(SECOND);
    assert_true(world_in_step("lcd"));
    assert_string_equal(world_line("lcd", 1), "later");
}

static void two_beeps_are_two_and_a_notification_has_its_own(void **state) {
    (void)state;
    world_post("panel", "{'beep': {'duration': 0.5}}");
    const struct outcome *second = world_do("panel", "{'beep': true}");
    assert_true(second->known_at - second->sent_at >= 500 * MSEC);
    world_do("panel", "{'notify': {'text': 1, 'duration': 2}}");
    assert_string_equal(world_send("panel", "{'notify': {'text': 2, 'beep': true}}")->status,
                        "pending");
    world_run(SECOND);
    assert_int_equal(world_detail("panel", "beeps"), 2);
    world_run(2 * SECOND);
    assert_int_equal(world_detail("panel", "beeps"), 3);
}

static void state_is_announced_five_times_a_second_and_not_for_motion(void **state) {
    (void)state;
    world_do("lcd", "{'line1': 'a text that is too long for one line', 'line2': {'clock': '%%T'}}");
    world_run(SECOND);
    unsigned states = world_event_count("lcd", EVENT_STATE),
             frames = world_event_count("lcd", EVENT_FRAME);
    world_run(10 * SECOND);
    assert_int_equal(world_event_count("lcd", EVENT_STATE), states);
    assert_true(world_event_count("lcd", EVENT_FRAME) > frames + 20);
    for (unsigned i = 0; i < 100; i++) {
        world_post("lcd", "%u", i);
        world_run(20 * MSEC);
    }
    assert_in_range(world_event_count("lcd", EVENT_STATE) - states, 9, 10);
}

static void a_screen_expires_while_the_display_is_offline(void **state) {
    (void)state;
    world_plug("lcd", false);
    world_send("lcd", "{'text': 'soon gone', 'ttl': 3}");
    world_run(3 * SECOND - 1);
    assert_int_equal(content_screen_count(display_content(world_display("lcd"))), 1);
    world_run(1);
    assert_int_equal(content_screen_count(display_content(world_display("lcd"))), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(only_state_that_is_replaced_whole_is_superseded, start),
        WORLD_TEST(a_notification_that_is_dismissed_unseen_is_superseded, start),
        WORLD_TEST(the_last_of_a_burst_shows_within_two_frames, start),
        WORLD_TEST(state_reaches_the_device_before_a_later_action, start),
        WORLD_TEST(a_flood_starves_neither_actions_nor_polls, start),
        WORLD_TEST(offline_state_is_kept_and_actions_are_refused, start),
        WORLD_TEST(a_silent_device_is_offline_with_the_reason, start),
        WORLD_TEST(only_a_harmless_action_is_sent_again, start),
        WORLD_TEST(the_action_queue_is_bounded, start),
        WORLD_TEST(writes_to_non_volatile_memory_are_rationed, start),
        WORLD_TEST(after_a_native_command_that_draws_the_glass_is_left_alone, start),
        WORLD_TEST(two_beeps_are_two_and_a_notification_has_its_own, start),
        WORLD_TEST(state_is_announced_five_times_a_second_and_not_for_motion, start),
        WORLD_TEST(a_screen_expires_while_the_display_is_offline, start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
