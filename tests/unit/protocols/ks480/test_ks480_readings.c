/* Where a real KS480 may read its manual otherwise, and what its standing poll must not miss. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/display/display.h"
#include "tests/support/world.h"

#define SECTION "[display lcd]\nprotocol = ks480\n"
#define DEMO SECTION "glass = demo\n"
#define DEEP_SLEEP "{'native':{'command':'sleep','mode':'deep_sleep'}}"

static void show(const char *text) {
    world_do("lcd", "{'text':'%s'}", text);
    assert_string_equal(world_line("lcd", 1), text);
}

static const struct traffic *traffic(void) {
    return display_traffic(world_display("lcd"));
}

static void test_a_chip_that_is_slow_to_pull_do_low_gets_its_time(void **state) {
    static const char *const times[] = {"0.00001", "0.0005", "0.003"};
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        world_start(DEMO "port = emulator:spi\nemulator = select_time=%s\n", times[i]);
        show("Hello");
        world_poke("lcd", "{'key':'1'}");
        world_run(SECOND);
        assert_string_equal(world_take_keys("lcd"), "1:press");
        assert_int_equal(traffic()->retries, 0);
        world_stop(state);
    }
}

static void test_a_clock_under_10_khz_stays_valid_and_is_raised(void **state) {
    (void)state;
    const char text[] = DEMO "port = emulator:spi\nbaud = 9600\n";
    struct problem problem;
    struct config *config = config_parse(text, strlen(text), "test.conf", false, &problem);
    assert_int_equal(config->warnings.count, 1);
    assert_contains(config->warnings.messages[0],
                    "test.conf:5: baud: ks480 needs a clock of at least 10000");
    config_free(config);
    world_start("%s", text);
    show("Hello");
}

/* Ten objects are in use. */
static void start_with_tables(size_t length, const char *more) {
    char path[] = "/tmp/ks480-table-XXXXXX";
    int fd = mkstemp(path);
    assert_int_equal(ftruncate(fd, (off_t)length), 0);
    close(fd);
    world_start(SECTION "port = emulator\nline1 = 14seg 10\nsegment_table = %1$s\n"
                        "object_table = %1$s\n%2$s\n",
                path, more);
    unlink(path);
}

static void test_the_chip_is_told_how_many_objects_its_table_has(void **state) {
    static const struct {
        size_t length;
        const char *more;
        unsigned warnings;
    } cases[] = {
        {48, "emulator = object_size=2", 1},
        {252, "emulator = object_size=2", 1},
        {16, "emulator = object_size=1", 1},
        {4, "", 1},
        {48, "emulator = object_size=1\nobjects = 48", 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start_with_tables(cases[i].length, cases[i].more);
        show("Hello");
        assert_int_equal(world_log_count("set `objects`"), cases[i].warnings);
        world_stop(state);
    }
}

static void test_a_chip_that_wants_its_tables_first_is_set_up_all_the_same(void **state) {
    for (unsigned size = 8; size <= 9; size++) {
        world_start(DEMO "port = emulator\nemulator = tables_first=true status_bytes=%u\n", size);
        show("Hello");
        assert_int_equal(world_detail("lcd", "test_leds"), 0);
        assert_int_equal(display_capabilities(world_display("lcd"))->lines[0].marquee, size == 9);
        assert_int_equal(traffic()->retries, 0);
        world_stop(state);
    }
}

static void test_deep_sleep_lasts_until_there_is_something_to_send(void **state) {
    static const char *const variants[] = {
        "port = emulator",
        "port = emulator:spi\nemulator = sleeps_again=true",
        "port = emulator\nevent_gpio = 0:4\nemulator = sleeps_again=true status_bytes=8",
    };
    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        world_start(DEMO "%s\n", variants[i]);
        show("Good night");
        double loads = world_detail("lcd", "table_loads");
        world_do("lcd", DEEP_SLEEP);
        world_run(150 * SECOND);
        assert_int_equal(world_detail("lcd", "power_mode"), 2);

        show("Morning");
        world_poke("lcd", "{'key':'1'}");
        world_run(5 * SECOND);
        assert_int_equal(world_detail("lcd", "power_mode"), 0);
        assert_string_equal(world_take_keys("lcd"), "1:press");
        assert_int_equal(world_detail("lcd", "table_loads"), loads); /* no reset was suspected */
        world_stop(state);
    }
}

static void test_the_clock_catches_up_after_deep_sleep(void **state) {
    (void)state;
    virtual_clock_set_wall(1769846400); /* 2026-01-31T08:00:00Z */
    world_start(DEMO "port = emulator\n");
    world_do("lcd", DEEP_SLEEP);
    world_run(600 * SECOND);
    world_do("lcd", "{'native':{'command':'sleep','mode':'run'}}");
    world_run(5 * SECOND);
    const struct outcome *status = world_do("lcd", "{'native':{'command':'read_status'}}");
    assert_contains(outcome_text(status, "time"), "2026-01-31T08:10:0");
}

static void test_a_reset_in_deep_sleep_is_noticed_afterwards(void **state) {
    (void)state;
    world_start(DEMO "port = emulator\nrefresh = 0\nemulator = clock=2001\n");
    world_do("lcd", DEEP_SLEEP);
    world_poke("lcd", "{'power':false}");
    world_poke("lcd", "{'power':true}");
    world_run(SECOND);
    world_send("lcd", "{'text':'Back'}");
    WORLD_UNTIL(strcmp(world_line("lcd", 1), "Back") == 0, SECOND);
}

/* The press moves through every phase of the poll, the frames and the checks. */
static void press_at_every_moment(const char *variant, bool flooded) {
    uint64_t seed = 480;
    world_start(DEMO "%s\n", variant);
    for (unsigned press = 0; press < 200; press++) {
        emulator_set_key(world_emulator("lcd"), 2, true);
        for (usec_t end = clock_now() + (130 + random_below(&seed, 50)) * MSEC; clock_now() < end;
             world_run(1 + random_below(&seed, 4000)))
            if (flooded)
                world_post("lcd", "{'text':'%u'}", random_below(&seed, 100000));
        assert_string_equal(world_take_keys("lcd"), "3:press");
    }
    show("End");
    assert_int_equal(traffic()->retries, 0);
    assert_int_equal(world_stop(NULL), 0);
}

static void test_each_press_is_one_event_at_idle_and_in_a_flood(void **state) {
    (void)state;
    for (int flooded = 0; flooded < 2; flooded++) {
        press_at_every_moment("port = emulator\nrefresh = 0", flooded);
        press_at_every_moment("port = emulator:spi\nrefresh = 0\nemulator = busy=0.005", flooded);
        press_at_every_moment("port = emulator\nrefresh = 0\nevent_gpio = 0:4", flooded);
    }
}

/* The poll that sees the reset and the first command of a frame may cross. */
static void test_a_reset_is_mended_whenever_a_frame_follows_it(void **state) {
    (void)state;
    world_start(DEMO "port = emulator\nrefresh = 0\n");
    for (unsigned delay = 0; delay < 80; delay++) {
        AUTO_FREE char *text = must_format("%u", delay);
        world_run(100 * MSEC);
        world_poke("lcd", "{'power':false}");
        world_poke("lcd", "{'power':true}");
        world_run(delay * MSEC);
        world_send("lcd", "{'text':'%s'}", text);
        WORLD_UNTIL(strcmp(world_line("lcd", 1), text) == 0, SECOND);
        world_run(100 * MSEC);
    }
    world_forgive_losses(); /* nobody can know when a chip resets */
}

#define TEST(name) cmocka_unit_test_teardown(name, world_stop)

int main(void) {
    setenv("TZ", "UTC", 1);
    const struct CMUnitTest tests[] = {
        TEST(test_a_chip_that_is_slow_to_pull_do_low_gets_its_time),
        TEST(test_a_clock_under_10_khz_stays_valid_and_is_raised),
        TEST(test_the_chip_is_told_how_many_objects_its_table_has),
        TEST(test_a_chip_that_wants_its_tables_first_is_set_up_all_the_same),
        TEST(test_deep_sleep_lasts_until_there_is_something_to_send),
        TEST(test_the_clock_catches_up_after_deep_sleep),
        TEST(test_a_reset_in_deep_sleep_is_noticed_afterwards),
        TEST(test_each_press_is_one_event_at_idle_and_in_a_flood),
        TEST(test_a_reset_is_mended_whenever_a_frame_follows_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
