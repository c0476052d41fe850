/* `sleep_after` and `on_press`. */
#include "protocols/registry.h"
#include "tests/support/world.h"

#define KEYPAD                                                                                     \
    "[display d]\nprotocol = matrixorbital\nport = emulator\n"                                     \
    "keys = A:up B:down C:enter D:other\n"

#define assert_glass(text) assert_string_equal(world_line("d", 1), text)
#define assert_lit(lit) assert_int_equal(world_glass("d")->brightness > 0, lit)

static int start(void **state) {
    (void)state;
    world_start(KEYPAD "on_press = up:previous, DOWN:Next enter:dismiss\nsleep_after = 30");
    world_send("d", "{'screen': 'a', 'text': 'A', 'dwell': 999}");
    world_send("d", "{'screen': 'b', 'text': 'B', 'dwell': 999}");
    world_send("d", "{'screen': 'c', 'text': 'C', 'dwell': 999}");
    return 0;
}

static void press(const char *key) {
    world_poke("d", "{'key': '%s'}", key);
    world_run(2 * SECOND);
}

static void fall_asleep(void) {
    world_run(31 * SECOND);
    assert_true(display_is_asleep(world_display("d")));
    assert_lit(false);
}

static void start_protocol(const struct protocol *protocol, const char *more) {
    world_start("[display d]\nprotocol = %s\nport = emulator\nsleep_after = 30\n%s\n%s",
                protocol->name, protocol->example ? protocol->example : "", more);
    world_do("d", "{'text': 1, 'dwell': 999}");
    world_send("d", "{'screen': 'other', 'text': 2, 'dwell': 999}");
}

static void every_protocol_goes_dark_and_wakes(void **state) {
    for (size_t i = 0; protocols[i]; i++) {
        start_protocol(protocols[i], "");
        struct glass first = *world_glass("d");
        unsigned stores = world_emulator("d")->stores;
        fall_asleep();
        assert_true(world_in_step("d"));
        world_do("d", "{'show': 'main'}");
        assert_lit(true);
        assert_true(world_glass_is("d", &first));
        assert_int_equal(world_emulator("d")->stores, stores);
        assert_int_equal(world_stop(state), 0);
    }
}

static void on_every_protocol_with_keys_one_press_wakes_and_the_next_turns(void **state) {
    unsigned tried = 0;
    for (size_t i = 0; protocols[i]; i++) {
        start_protocol(protocols[i], "");
        struct key key = display_capabilities(world_display("d"))->keys[0];
        assert_int_equal(world_stop(state), 0);
        if (!key.name[0])
            continue;
        AUTO_FREE char *on_press = must_format("on_press = %s:next", key.name);
        start_protocol(protocols[i], on_press);
        struct glass first = *world_glass("d");
        fall_asleep();
        press(key.name);
        assert_contains(world_take_keys("d"), ":press");
        assert_lit(true);
        assert_true(world_glass_is("d", &first));
        press(key.name);
        assert_false(world_glass_is("d", &first));
        assert_int_equal(world_stop(state), 0);
        tried++;
    }
    assert_true(tried >= 4);
}

static void keys_turn_screens_and_dismiss_and_are_still_published(void **state) {
    (void)state;
    press("up");
    assert_glass("C");
    press("down");
    press("other");
    assert_glass("A");
    world_poke("d", "{'key': 'down', 'pressed': true}");
    world_run(3 * SECOND);
    world_poke("d", "{'key': 'down', 'pressed': false}");
    world_run(SECOND);
    assert_glass("B");
    world_take_keys("d");
    world_do("d", "{'notify': {'name': 'bell', 'text': 'Bell', 'duration': 0}}");
    press("enter");
    assert_glass("B");
    assert_string_equal(world_take_keys("d"), "enter:press enter:release");
    assert_string_equal(world_take_notifications("d"), "bell:shown bell:dismissed");
}

static void with_the_power_off_a_key_neither_lights_nor_dismisses(void **state) {
    (void)state;
    world_send("d", "{'power': false, 'notify': {'text': 'Leak', 'duration': 0}}");
    press("enter");
    assert_lit(false);
    world_do("d", "{'power': true}");
    assert_glass("Leak");
}

static void behind_the_test_pattern_a_key_dismisses_nothing(void **state) {
    (void)state;
    world_do("d", "{'test': true}");
    world_send("d", "{'notify': {'text': 'Leak', 'duration': 0}}");
    press("enter");
    assert_contains(world_take_keys("d"), "enter:press");
    world_do("d", "{'test': false}");
    assert_glass("Leak");
}

static void each_key_starts_the_time_again(void **state) {
    (void)state;
    for (int i = 0; i < 3; i++) {
        world_run(25 * SECOND);
        assert_lit(true);
        press("other");
    }
    fall_asleep();
}

static void content_and_levels_are_kept_and_do_not_wake(void **state) {
    (void)state;
    fall_asleep();
    assert_string_equal(world_send("d", "{'screen': 'a', 'line1': 'New'}")->status, "pending");
    world_do("d", "{'brightness': 40, 'dismiss': true}");
    world_do("d", "{'outputs': {'1': true}}");
    assert_int_equal(world_glass("d")->switches[SWITCH_OUTPUTS], 1);
    assert_glass("");
    assert_lit(false);
    world_do("d", "{'power': true}");
    assert_glass("New");
    assert_int_equal(world_glass("d")->brightness, 40);
    fall_asleep();
    world_do("d", "{'backlight': true}");
    assert_lit(true);
}

static void it_stays_awake_for_a_notification_and_a_whole_time_after(void **state) {
    (void)state;
    fall_asleep();
    world_do("d", "{'notify': {'text': 'FIRE', 'duration': 100}}");
    world_run(99 * SECOND);
    assert_glass("FIRE");
    world_run(29 * SECOND);
    assert_glass("A");
    world_run(2 * SECOND);
    assert_lit(false);
}

static void a_replug_and_a_native_light_do_not_keep_it_lit(void **state) {
    (void)state;
    world_do("d", "{'native': {'command': 'display_on', 'minutes': 0}}");
    fall_asleep();
    world_poke("d", "{'power': false}");
    world_run(10 * SECOND);
    world_poke("d", "{'power': true}");
    world_run(10 * SECOND);
    assert_true(world_in_step("d"));
    assert_lit(false);
}

static void a_bad_on_press_names_its_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {KEYPAD "on_press = dwon:next", "c:5: on_press: unknown key \"dwon\"; did you mean \"down"},
        {KEYPAD "on_press = up:sing", "unknown action \"sing\"; choose from next, previous, dis"},
        {KEYPAD "on_press = up", "KEY:ACTION"},
        {KEYPAD "on_press = up: next", "without spaces"},
        {KEYPAD "on_press = up:next up:dismiss", "\"up\" twice"},
        {KEYPAD "sleep_after = -1", "sleep_after: must be"},
        {"[display d]\nprotocol = hd44780\nport = emulator\non_press = up:next", "has no keys"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct problem problem;
        assert_null(config_parse(cases[i][0], strlen(cases[i][0]), "c", false, &problem));
        assert_contains(problem.message, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(every_protocol_goes_dark_and_wakes, NULL),
        WORLD_TEST(on_every_protocol_with_keys_one_press_wakes_and_the_next_turns, NULL),
        WORLD_TEST(keys_turn_screens_and_dismiss_and_are_still_published, start),
        WORLD_TEST(with_the_power_off_a_key_neither_lights_nor_dismisses, start),
        WORLD_TEST(behind_the_test_pattern_a_key_dismisses_nothing, start),
        WORLD_TEST(each_key_starts_the_time_again, start),
        WORLD_TEST(content_and_levels_are_kept_and_do_not_wake, start),
        WORLD_TEST(it_stays_awake_for_a_notification_and_a_whole_time_after, start),
        WORLD_TEST(a_replug_and_a_native_light_do_not_keep_it_lit, start),
        cmocka_unit_test(a_bad_on_press_names_its_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
