/* Commands that restart an ITS controller, or may, and boards that are slow to come back. */
#include "tests/support/world.h"

#define LINES "port = emulator\nsensors = none\nline1 = 14seg 10\nline2 = 17seg 10 at 20\n"

static const char *const variants[] = {
    "[display d]\nprotocol = dca2x16\n" LINES,
    "[display d]\nprotocol = mca2x16\nbaud = 57600\n" LINES,
    "[display d]\nprotocol = mca2x16\naddress = 9\n" LINES,
};

static void assert_restored(void) {
    WORLD_UNTIL(world_in_step("d"), 2 * SECOND);
    assert_string_equal(world_line("d", 1), "ONE");
    assert_string_equal(world_line("d", 2), "TWO");
}

static void assert_nothing_failed(void) {
    assert_int_equal(display_traffic(world_display("d"))->retries, 0);
    assert_int_equal(display_traffic(world_display("d"))->timeouts, 0);
}

static void test_a_query_that_restarts_is_asked_once(void **state) {
    const struct {
        const char *quirks;
        unsigned stores;
    } cases[] = {
        {"buffer=none", 2},
        {"buffer=fitting", 0},
        {"buffer=stale literal=true decrement=true status_answer=old_mode", 2},
        {"buffer=none boot_time=0.5", 2},
        {"buffer=fitting boot_time=1 slow_query=true", 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases) * COUNT_OF(variants); i++) {
        world_start("%semulator = query_restarts=true %s", variants[i % 3], cases[i / 3].quirks);
        uint64_t retries = display_traffic(world_display("d"))->retries;
        world_do("d", "{'line1': 'ONE', 'line2': 'TWO'}");
        world_run(10 * SECOND);
        assert_restored();
        assert_int_equal(world_detail("d", "queries"), 2);
        assert_int_equal(world_emulator("d")->stores, cases[i / 3].stores);
        assert_int_equal(display_traffic(world_display("d"))->retries, retries);
        if (!strstr(cases[i / 3].quirks, "boot_time"))
            assert_nothing_failed();
        assert_int_equal(world_stop(state), 0);
    }
}

/* The banner falls before, across and behind the end of each stretch of listening. */
static void test_any_boot_time_is_waited_for(void **state) {
    static const char *const banners[] = {"DCA2X16", "MCA2X16-RS232C", ""};
    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        world_start("%semulator = query_restarts=true buffer=fitting", variants[i]);
        world_do("d", "{'line1': 'ONE', 'line2': 'TWO'}");
        struct value *boot_time =
            (struct value *)&world_emulator("d")
                ->quirks[params_find(world_emulator("d")->model->quirks, "boot_time")];
        for (unsigned msec = 0; msec <= 2500; msec += msec < 500 ? 3 : 500) {
            boot_time->number = msec / 1000.0;
            const struct outcome *outcome = world_do("d", "{'native': {'command': 'restart'}}");
            assert_string_equal(outcome_text(outcome, "banner"), banners[i]);
            assert_restored();
            outcome = world_do("d", "{'native': {'command': 'get_character_buffer', 'bank': 2}}");
            assert_int_equal(outcome_number(outcome, "start"), 20);
            assert_restored();
        }
        assert_nothing_failed();
        assert_int_equal(world_stop(state), 0);
    }
}

static void test_a_board_that_does_not_come_back_is_given_up(void **state) {
    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        world_start("%semulator = boot_time=0.5", variants[i]);
        world_poke("d", "{'power': false}");
        const struct outcome *outcome = world_send("d", "{'native': {'command': 'restart'}}");
        assert_string_equal(outcome->status, "error");
        assert_true(outcome->known_at - outcome->sent_at < 4 * SECOND);
        assert_int_equal(world_stop(state), 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(test_a_query_that_restarts_is_asked_once, NULL),
        WORLD_TEST(test_any_boot_time_is_waited_for, NULL),
        WORLD_TEST(test_a_board_that_does_not_come_back_is_given_up, NULL),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
