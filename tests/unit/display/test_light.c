/* Light readings that cannot be trusted, and what `auto` makes of them. */
#include "tests/support/world.h"

#define MINUTE (60 * SECOND)
#define SIGN "[display sign]\nprotocol = dca2x16\nport = emulator\n"
#define FOLLOWER                                                                                   \
    "[display digits]\nprotocol = bifc\nport = emulator\nlight_source = sign\n"                    \
    "brightness_max = 60\n"

enum { NO_SENSOR = 1023 };

static unsigned brightness(const char *display) {
    return display_shown_settings(world_display(display))->brightness;
}

static void shine(unsigned raw, usec_t duration) {
    world_poke("sign", "{'sensor': 'light_raw', 'value': %u}", raw);
    world_run(duration);
}

static void full_dark_counts_only_once_there_was_light(void **state) {
    (void)state;
    world_build(SIGN "brightness = auto\n" FOLLOWER);
    shine(NO_SENSOR, 3 * MINUTE);
    shine(NO_SENSOR - 2, MINUTE);
    assert_int_equal(brightness("sign"), 100);
    assert_int_equal(brightness("digits"), 60);
    assert_int_equal(world_log_count("no sensor fitted"), 2);

    shine(900, 15 * SECOND);
    assert_int_equal(brightness("sign"), 16);
    shine(NO_SENSOR, 3 * MINUTE);
    assert_int_equal(brightness("sign"), 5);
    assert_int_equal(brightness("digits"), 5);
}

static void one_reading_is_no_proof_of_a_sensor(void **state) {
    (void)state;
    world_build(SIGN);
    shine(NO_SENSOR, MINUTE);
    assert_int_equal(world_log_count("no sensor fitted"), 0);
    world_do("sign", "{'brightness': 'auto'}");
    shine(1003, 0);
    world_do("sign", "{'read': 'light'}");
    shine(NO_SENSOR, 3 * MINUTE);
    assert_int_equal(brightness("sign"), 100);
    assert_int_equal(world_log_count("no sensor fitted"), 1);
}

static void withdrawn_readings_are_gone_and_not_followed(void **state) {
    (void)state;
    world_build(SIGN "brightness = auto\nemulator = number_format=binary\n" FOLLOWER);
    world_poke("sign", "{'sensor': 'input_voltage', 'value': 9.05}");
    world_poke("sign", "{'sensor': 'supply_voltage', 'value': 5.01}");
    shine(0x399, MINUTE);
    assert_int_equal(brightness("sign"), 63);
    for (unsigned sensor = 0; sensor < 4; sensor++)
        assert_true(display_reading(world_display("sign"), sensor)->valid);

    shine(0x39A, 10 * SECOND);
    unsigned events = world_event_count("sign", EVENT_SENSOR);
    shine(0x234, 2 * MINUTE);
    for (unsigned sensor = 0; sensor < 4; sensor++) {
        const struct reading *reading = display_reading(world_display("sign"), sensor);
        assert_true(reading->withdrawn && !reading->valid);
        assert_contains(reading->error, "try number_format = binary");
    }
    assert_int_equal(world_event_count("sign", EVENT_SENSOR), events);
    assert_int_equal(world_event_count("sign", EVENT_WITHDRAWAL), 1);
    assert_int_equal(world_log_count("number_format"), 1);
    assert_int_equal(brightness("sign"), 100);
    assert_int_equal(brightness("digits"), 60);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(full_dark_counts_only_once_there_was_light, NULL),
        WORLD_TEST(one_reading_is_no_proof_of_a_sensor, NULL),
        WORLD_TEST(withdrawn_readings_are_gone_and_not_followed, NULL),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
