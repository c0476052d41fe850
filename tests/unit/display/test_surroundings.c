/* Light, night, keys and analog inputs; and displays that share a daemon. */
#include <stdlib.h>

#include "daemon/display/fleet.h"
#include "tests/support/world.h"

#define MINUTE (60 * SECOND)
#define SIGN "[display sign]\nprotocol = dca2x16\nport = emulator\n"
#define DIGITS "[display digits]\nprotocol = bifc\nport = emulator\n"
#define LCD "[display lcd]\nprotocol = superlcd\nport = emulator\n"

static unsigned brightness(const char *display) {
    return display_shown_settings(world_display(display))->brightness;
}

static void shine(unsigned percent, usec_t duration) {
    world_poke("sign", "{'sensor': 'light', 'value': %u}", percent);
    world_run(duration);
}

static void brightness_follows_the_light_within_its_range(void **state) {
    (void)state;
    world_start(SIGN "brightness = auto\n" DIGITS
                     "light_source = sign\nbrightness_min = 20\nbrightness_max = 60");
    shine(100, 3 * MINUTE);
    assert_int_equal(brightness("sign"), 100);
    assert_int_equal(brightness("digits"), 60);
    shine(0, 6 * SECOND);
    assert_in_range(brightness("sign"), 50, 95);
    shine(0, 3 * MINUTE);
    assert_int_equal(brightness("sign"), 5);
    assert_int_equal(brightness("digits"), 20);

    world_do("sign", "{'brightness': 70}");
    shine(100, 3 * MINUTE);
    assert_int_equal(brightness("sign"), 70);
    world_do("sign", "{'brightness': 'auto'}");
    assert_int_equal(brightness("sign"), 100);
}

static void restless_light_makes_no_flicker(void **state) {
    uint64_t seed = 1;
    (void)state;
    world_start(SIGN "brightness = auto\n");
    for (unsigned middle = 3; middle <= 97; middle += 47) {
        shine(middle, 3 * MINUTE);
        unsigned frames = world_event_count("sign", EVENT_FRAME);
        for (int i = 0; i < 100; i++)
            shine(middle - 3 + random_below(&seed, 7), 5 * SECOND);
        assert_in_range(world_event_count("sign", EVENT_FRAME) - frames, 0, 1);
    }
}

static void night_limits_the_brightness_by_local_time(void **state) {
    (void)state;
    setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", true);
    virtual_clock_set_wall(1774733340); /* 22:29, on the evening before the clocks go forward */
    world_start(DIGITS "night = 22:30-06:30 5\nbrightness = 80");
    assert_int_equal(brightness("digits"), 80);
    world_run(MINUTE);
    assert_int_equal(brightness("digits"), 5);
    world_do("digits", "{'brightness': 2}");
    assert_int_equal(brightness("digits"), 2);
    world_do("digits", "{'brightness': 90}");
    world_run(7 * 60 * MINUTE - 10 * SECOND);
    assert_int_equal(brightness("digits"), 5);
    world_run(20 * SECOND);
    assert_int_equal(brightness("digits"), 90);
}

static void a_clock_that_is_set_moves_night_and_date(void **state) {
    (void)state;
    setenv("TZ", "UTC0", true);
    virtual_clock_set_wall(0);
    world_start(DIGITS "night = 22:30-06:30 5");
    world_do("digits", "{'line1': {'clock': '%%Y'}}");
    assert_int_equal(brightness("digits"), 5);
    virtual_clock_set_wall(1769846400);
    fleet_clock_changed();
    world_run(SECOND);
    assert_int_equal(brightness("digits"), 100);
    assert_contains(world_line("digits", 1), "2026");
}

static void a_key_that_stays_down_is_held_once(void **state) {
    (void)state;
    world_start(LCD "keys = pin0:low");
    world_poke("lcd", "{'key': 'pin0', 'pressed': true}");
    world_run(900 * MSEC);
    assert_string_equal(world_take_keys("lcd"), "pin0:press");
    world_run(5 * SECOND);
    world_poke("lcd", "{'key': 'pin0', 'pressed': false}");
    world_run(SECOND);
    assert_string_equal(world_take_keys("lcd"), "pin0:hold pin0:release");
}

static void analog_noise_stays_inside_the_dead_band(void **state) {
    (void)state;
    world_start(LCD "sensors = analog0:0.1");
    world_poke("lcd", "{'sensor': 'analog0', 'value': 2.5}");
    world_run(2 * SECOND);
    world_do("lcd", "{'read': 'analog0'}");
    unsigned events = world_event_count("lcd", EVENT_SENSOR);
    for (int i = 0; i < 30; i++) {
        world_poke("lcd", "{'sensor': 'analog0', 'value': %f}", 2.49 + 0.01 * (i % 3));
        world_run(SECOND);
    }
    assert_int_equal(world_event_count("lcd", EVENT_SENSOR), events);
    world_poke("lcd", "{'sensor': 'analog0', 'value': 2.54}");
    world_run(2 * SECOND);
    assert_true(world_event_count("lcd", EVENT_SENSOR) > events);
}

static void a_slow_display_delays_no_other(void **state) {
    (void)state;
    world_start(SIGN DIGITS LCD "sensors = none");
    const struct outcome *alone = world_do("lcd", "a");
    const struct outcome *light = world_post("sign", "{'read': 'light'}");
    const struct outcome *digits = world_post("digits", "A.b.C.d.E.F.H.J.");
    const struct outcome *beside = world_do("lcd", "b");
    assert_false(light->known || digits->known);
    assert_in_range(beside->known_at - beside->sent_at, 0, alone->known_at - alone->sent_at);
}

static void a_reload_disturbs_only_what_changed(void **state) {
    (void)state;
    world_start(DIGITS LCD "sensors = none");
    world_do("lcd", "stays");
    world_take_sent("lcd");
    const struct outcome *cut_short = world_post("digits", "12345678");
    world_reload(SIGN LCD "sensors = none");
    world_run(100 * MSEC);
    assert_string_equal(cut_short->status, "pending");
    assert_string_equal(world_take_sent("lcd"), "");
    assert_string_equal(display_name(fleet_at(0)), "sign");
    assert_null(fleet_find("digits"));
}

static void a_display_that_cannot_dim_is_said_to_be_lit_or_dark(void **state) {
    (void)state;
    setenv("TZ", "UTC0", true);
    virtual_clock_set_wall(23 * 60 * 60);
    world_start(LCD "night = 22:30-06:30 5");
    assert_int_equal(world_glass("lcd")->brightness, 100);
    assert_int_equal(display_wanted_settings(world_display("lcd")).brightness, 100);
    world_do("lcd", "{'brightness': 0}");
    assert_int_equal(world_glass("lcd")->brightness, 0);
    assert_int_equal(display_wanted_settings(world_display("lcd")).brightness, 0);
}

static void a_clock_follows_the_locale_through_reloads(void **state) {
    (void)state;
    setenv("TZ", "UTC0", true);
    virtual_clock_set_wall(1797768000);
    world_start(LCD);
    world_do("lcd", "{'line1': {'clock': '%%a %%b'}}");
    assert_string_equal(world_line("lcd", 1), "Sun Dec");
    world_reload("[daemon]\nlocale = de_DE.UTF-8\n" LCD);
    WORLD_UNTIL(strcmp(world_line("lcd", 1), "So Dez") == 0, SECOND);
    world_reload("[daemon]\nlocale = fr_FR\n" LCD);
    WORLD_UNTIL(strcmp(world_line("lcd", 1), "dim. dec.") == 0, SECOND);
    world_reload(LCD);
    WORLD_UNTIL(strcmp(world_line("lcd", 1), "Sun Dec") == 0, SECOND);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(brightness_follows_the_light_within_its_range, NULL),
        WORLD_TEST(restless_light_makes_no_flicker, NULL),
        WORLD_TEST(night_limits_the_brightness_by_local_time, NULL),
        WORLD_TEST(a_clock_that_is_set_moves_night_and_date, NULL),
        WORLD_TEST(a_key_that_stays_down_is_held_once, NULL),
        WORLD_TEST(analog_noise_stays_inside_the_dead_band, NULL),
        WORLD_TEST(a_slow_display_delays_no_other, NULL),
        WORLD_TEST(a_reload_disturbs_only_what_changed, NULL),
        WORLD_TEST(a_display_that_cannot_dim_is_said_to_be_lit_or_dark, NULL),
        WORLD_TEST(a_clock_follows_the_locale_through_reloads, NULL),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
