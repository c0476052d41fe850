/* Exchanges that take silence for an answer, behind a link whose answers come late. */
#include "tests/support/world.h"

static const double delays[] = {0.03, 0.08, 0.3, 0.9};

static void assert_steady(const char *case_name) {
    const struct traffic *traffic = display_traffic(world_display("d"));
    world_do("d", "{'line1': '12.5', 'brightness': 40}");
    uint64_t retries = traffic->retries;
    world_do("d", "{'line1': '678', 'brightness': 80}");
    world_run(70 * SECOND);
    if (traffic->retries != retries || !world_in_step("d"))
        fail_msg("%s: %u retries", case_name, (unsigned)(traffic->retries - retries));
}

static void test_an_its_board_is_waited_for_while_it_restarts(void **state) {
    static const char *const boards[] = {"protocol = dca2x16", "protocol = mca2x16\naddress = 9"};
    static const double boot_times[] = {0, 0.1, 0.5, 1};
    for (size_t i = 0; i < COUNT_OF(delays) * 2 * 2 * COUNT_OF(boot_times); i++) {
        AUTO_FREE char *config =
            must_format("%s\nemulator = delay=%g query_restarts=%zu boot_time=%g", boards[i % 2],
                        delays[i / 16], i / 2 % 2, boot_times[i / 4 % 4]);
        world_start("[display d]\nport = emulator\nline1 = 14seg 10\n%s", config);
        world_forgive_losses(); /* while the latency was unknown */
        assert_steady(config);
        const struct outcome *outcome = world_do("d", "{'native': {'command': 'restart'}}");
        assert_string_equal(outcome_text(outcome, "banner"), i % 2 ? "" : "DCA2X16");
        world_do("d", "{'native': {'command': 'get_character_buffer'}}");
        assert_steady(config);
        assert_int_equal(world_emulator("d")->stores, 1);
        assert_int_equal(world_stop(state), 0);
    }
}

static void test_a_bifc_is_found_whatever_it_meets_with_silence(void **state) {
    static const char *const commands[] = {"refused", "prompted", "silent"};
    static const char *const data[] = {"refused", "taken", "ignored"};
    for (size_t i = 0; i < COUNT_OF(delays) * 3 * 3 * 4; i++) {
        AUTO_FREE char *quirks = must_format(
            "delay=%g bad_command=%s bad_data=%s silent_brightness=%zu ready_after_error=%zu",
            delays[i / 36], commands[i % 3], data[i / 3 % 3], i / 9 % 2, i / 18 % 2);
        world_start("[display d]\nprotocol = bifc\nport = emulator\ncolumns = 4\nemulator = %s",
                    quirks);
        world_forgive_losses();
        assert_steady(quirks);

        /* It is left in the middle of a command. */
        cable_inject(world_cable("d"), TO_DEVICE, BYTES('W'));
        world_post("d", "{'line1': '9'}");
        WORLD_UNTIL(strcmp(world_line("d", 1), "   9") == 0 && world_in_step("d"), 120 * SECOND);
        world_forgive_losses();
        assert_steady(quirks);
        assert_int_equal(world_stop(state), 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(test_an_its_board_is_waited_for_while_it_restarts, NULL),
        WORLD_TEST(test_a_bifc_is_found_whatever_it_meets_with_silence, NULL),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
