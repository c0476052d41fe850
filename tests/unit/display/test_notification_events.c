/* A notification is shown once the device has it, and then ends or is dismissed. */
#include "protocols/registry.h"
#include "tests/support/world.h"

#define assert_events(expected) assert_string_equal(world_take_notifications("d"), expected)

static int start(void **state) {
    (void)state;
    world_start("[display d]\nprotocol = superlcd\nport = emulator\nsensors = none");
    return 0;
}

static void every_protocol_tells_of_an_interruption(void **state) {
    for (size_t i = 0; protocols[i]; i++) {
        world_start("[display d]\nprotocol = %s\nport = emulator\n%s", protocols[i]->name,
                    protocols[i]->example ? protocols[i]->example : "");
        world_do("d", "{'notify': {'name': 'door', 'text': 1, 'duration': 0}}");
        struct glass door = *world_glass("d");
        world_do("d", "{'notify': {'text': 2, 'priority': 1}}");
        assert_false(world_glass_is("d", &door));
        assert_events("door:shown :shown");
        world_run(9 * SECOND);
        assert_true(world_glass_is("d", &door));
        assert_events(":ended");
        world_do("d", "{'dismiss': true}");
        assert_events("door:dismissed");
        assert_int_equal(world_stop(state), 0);
    }
}

static void a_replacement_is_shown_anew_and_a_waiting_one_not_yet(void **state) {
    (void)state;
    world_do("d", "{'notify': {'name': 'a', 'text': 1}}");
    assert_string_equal(world_send("d", "{'notify': {'name': 'b', 'text': 2}}")->status, "pending");
    world_do("d", "{'notify': {'name': 'a', 'text': 3}}");
    assert_events("a:shown a:shown");
    world_run(11 * SECOND);
    assert_events("a:ended b:shown b:ended");
}

static void what_nobody_could_see_is_not_shown(void **state) {
    (void)state;
    world_send("d", "{'power': false, 'notify': {'name': 'dark', 'text': 1}}");
    world_run(6 * SECOND);
    assert_events("dark:ended");

    world_do("d", "{'power': true}");
    world_post("d", "{'notify': {'name': 'brief', 'text': 'on its way to the glass'}}");
    world_run(MSEC);
    world_do("d", "{'dismiss': 'brief'}");
    assert_events("brief:dismissed");

    world_post("d", "{'notify': {'name': 'late', 'text': 1, 'duration': 0}}");
    world_plug("d", false);
    world_run(9 * SECOND);
    assert_events("");
    world_plug("d", true);
    world_run(9 * SECOND);
    assert_events("late:shown");
    world_forgive_losses();
}

static void one_that_is_pushed_out_of_a_full_queue_is_dismissed(void **state) {
    (void)state;
    for (unsigned i = 1; i <= MAX_NOTIFICATIONS; i++)
        world_send("d", "{'notify': {'name': 'n%u', 'text': 1, 'duration': 0}}", i);
    assert_string_equal(world_send("d", "{'notify': 'more'}")->code, "queue_full");
    world_do("d", "{'notify': {'name': 'fire', 'text': 'FIRE', 'priority': 1}}");
    assert_string_equal(world_line("d", 1), "FIRE");
    assert_events("n1:shown n32:dismissed fire:shown");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(every_protocol_tells_of_an_interruption, NULL),
        WORLD_TEST(a_replacement_is_shown_anew_and_a_waiting_one_not_yet, start),
        WORLD_TEST(what_nobody_could_see_is_not_shown, start),
        WORLD_TEST(one_that_is_pushed_out_of_a_full_queue_is_dismissed, start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
