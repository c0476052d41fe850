/* The action `show`. */
#include "protocols/registry.h"
#include "tests/support/world.h"

#define assert_glass(text) assert_string_equal(world_line("d", 1), text)

#define assert_show(what, text)                                                                    \
    do {                                                                                           \
        world_do("d", "{'show': '%s'}", what);                                                     \
        assert_glass(text);                                                                        \
    } while (0)

static int start(void **state) {
    (void)state;
    world_start("[display d]\nprotocol = superlcd\nport = emulator\nsensors = none");
    world_send("d", "{'screen': 'a', 'text': 'A'}");
    world_send("d", "{'screen': 'low', 'text': 'Low', 'priority': -1, 'dwell': 2}");
    world_send("d", "{'screen': 'b', 'text': 'B'}");
    world_send("d", "{'screen': 'blank', 'text': ''}");
    world_send("d", "{'screen': 'c', 'text': 'C'}");
    return 0;
}

static void every_protocol_turns_its_screens(void **state) {
    for (size_t i = 0; protocols[i]; i++) {
        world_start("[display d]\nprotocol = %s\nport = emulator\n%s", protocols[i]->name,
                    protocols[i]->example ? protocols[i]->example : "");
        world_do("d", "{'text': 1, 'dwell': 99}");
        struct glass first = *world_glass("d");
        world_do("d", "{'screen': 'other', 'text': 2, 'show': 'other'}");
        assert_false(world_glass_is("d", &first));
        world_do("d", "{'show': 'next'}");
        assert_true(world_glass_is("d", &first));
        assert_int_equal(world_stop(state), 0);
    }
}

static void next_and_previous_go_round_those_that_take_turns(void **state) {
    (void)state;
    assert_show("next", "B");
    assert_show("NEXT", "C");
    assert_show("next", "A");
    assert_show("previous", "C");
    assert_show("previous", "B");
    world_post("d", "{'show': 'next'}");
    assert_show("next", "A");
}

static void the_turn_is_a_whole_one_and_the_order_goes_on_from_it(void **state) {
    (void)state;
    world_run(4 * SECOND);
    assert_show("c", "C");
    world_run(4 * SECOND);
    assert_show("c", "C");
    world_run(4 * SECOND);
    assert_glass("C");
    world_run(2 * SECOND);
    assert_glass("A");
}

static void a_lower_priority_gets_one_turn(void **state) {
    (void)state;
    assert_show("b", "B");
    assert_show("low", "Low");
    assert_string_equal(world_send("d", "{'screen': 'a', 'text': 'A'}")->status, "pending");
    world_run(SECOND);
    assert_glass("Low");
    world_run(2 * SECOND);
    assert_glass("B");
    assert_show("low", "Low");
    assert_show("previous", "B");

    assert_show("low", "Low");
    world_do("d", "{'screen': 'alarm', 'text': 'SMOKE', 'priority': 1}");
    assert_show("next", "SMOKE");
    world_do("d", "{'screen': 'alarm', 'remove': true}");
    assert_glass("B");
}

static void it_waits_for_a_notification_and_for_power(void **state) {
    (void)state;
    world_do("d", "{'notify': 'Bell'}");
    assert_string_equal(world_send("d", "{'show': 'c'}")->status, "pending");
    assert_glass("Bell");
    world_do("d", "{'dismiss': true}");
    assert_glass("C");
    assert_string_equal(world_send("d", "{'show': 'b', 'power': false}")->status, "pending");
    world_do("d", "{'power': true}");
    assert_glass("B");
}

static void a_turn_that_never_reached_the_glass_is_superseded(void **state) {
    (void)state;
    const struct outcome *first = world_post("d", "{'show': 'b'}");
    assert_show("c", "C");
    assert_string_equal(first->status, "superseded");
}

static void what_cannot_be_shown_is_explained(void **state) {
    (void)state;
    const struct outcome *outcome = world_send("d", "{'screen': 'a', 'text': '?', 'show': 'nxet'}");
    assert_string_equal(outcome->code, "not_found");
    assert_contains(outcome->message, "show: unknown screen \"nxet\"; did you mean \"next\"?");
    assert_contains(world_send("d", "{'show': true}")->message, "next, previous or a screen's");
    assert_contains(world_send("d", "{'screen': 'a', 'remove': true, 'show': 'a'}")->message,
                    "cannot come with remove");
    const cJSON *warnings =
        cJSON_GetObjectItem(world_do("d", "{'show': 'blank'}")->json, "warnings");
    assert_contains(cJSON_GetStringValue(cJSON_GetArrayItem(warnings, 0)), "is blank");
    assert_glass("A");

    world_plug("d", false);
    WORLD_UNTIL(!display_is_online(world_display("d")), 30 * SECOND);
    assert_string_equal(world_send("d", "{'show': 'next'}")->code, "offline");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(every_protocol_turns_its_screens, NULL),
        WORLD_TEST(next_and_previous_go_round_those_that_take_turns, start),
        WORLD_TEST(the_turn_is_a_whole_one_and_the_order_goes_on_from_it, start),
        WORLD_TEST(a_lower_priority_gets_one_turn, start),
        WORLD_TEST(it_waits_for_a_notification_and_for_power, start),
        WORLD_TEST(a_turn_that_never_reached_the_glass_is_superseded, start),
        WORLD_TEST(what_cannot_be_shown_is_explained, start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
