/* Matrix Orbital modules that answer late, are old, or give a command another meaning. */
#include "tests/support/world.h"

#define SECTION "[display lcd]\nprotocol = matrixorbital\nport = emulator\n"
#define OLD "emulator = firmware=old\n"
#define SET_BAUD "{'native': {'command': 'set_baud', 'baud': %u%s}}"
#define WRITE_DATA                                                                                 \
    "{'native': {'command': 'write_customer_data', 'data': '000102030405060708090A0B0C0D0E0F'}}"
#define SAVE_CHARACTER                                                                             \
    "{'native': {'command': 'save_character', 'bank': 1, 'slot': 0, 'rows': '0102030405060708'}}"

static uint64_t timeouts(void) {
    return display_traffic(world_display("lcd"))->timeouts;
}

static void test_a_late_module_type_is_no_key(void **state) {
    for (unsigned type = 0x55; type <= 0x58; type++) {
        for (unsigned delay = 200; delay <= 500; delay += 150) {
            world_start(SECTION "emulator = module_type=%u late_answer=%u\n", type, delay);
            for (unsigned i = 0; i < 40; i++) {
                world_send("lcd", "{'text': '%u'}", i);
                world_run(i % 3 * SECOND);
            }
            world_run(2 * SECOND);
            assert_true(timeouts() > 0 && world_in_step("lcd"));
            assert_string_equal(world_take_keys("lcd"), "");
            world_stop(state);
        }
    }
}

static void test_late_answers_to_the_first_hello_are_no_keys(void **state) {
    (void)state;
    world_build(SECTION "emulator = module_type=0x57\n");
    cable_answer(world_cable("lcd"), clock_now() + 900 * MSEC, BYTES(0x57));
    world_run(5 * SECOND);
    assert_true(world_in_step("lcd"));
    assert_string_equal(world_take_keys("lcd"), "");
}

static void test_a_late_version_is_no_key(void **state) {
    (void)state;
    world_start(SECTION "emulator = late_answer=300\n");
    for (unsigned i = 0; i < 20; i++)
        assert_string_equal(outcome_text(world_do("lcd", "{'native': 'read_version'}"), "version"),
                            "5.8");
    world_run(2 * SECOND);
    assert_true(timeouts() > 0);
    assert_string_equal(world_take_keys("lcd"), "");
}

static void test_the_key_with_the_code_of_the_module_works_right_after_a_fault(void **state) {
    (void)state;
    world_start(SECTION "emulator = module_type=0x57\n");
    cable_plan_fault(world_cable("lcd"), TO_HOST, FAULT_DROP, 0, 0);
    world_do("lcd", "{'text': 'Again'}");
    for (unsigned i = 0; i < 6; i++) {
        world_poke("lcd", "{'key': 'W'}");
        world_run(SECOND);
        assert_string_equal(world_take_keys("lcd"), "W:press W:release");
    }
}

static void test_an_old_module_gets_no_baud_code_on_a_guess(void **state) {
    (void)state;
    world_start(SECTION OLD);
    assert_contains(world_send("lcd", SET_BAUD, 9600, "")->message, "add \"codes\"");
    assert_contains(world_send("lcd", SET_BAUD, 38400, ", 'codes': 'old'")->message, "only 1200");
    assert_int_equal(world_emulator("lcd")->stores, 0);
    world_do("lcd", SET_BAUD, 9600, ", 'codes': 'old'");
    assert_int_equal(world_detail("lcd", "stored_baud"), 9600);
}

static void test_other_modules_take_a_baud_rate_as_it_comes(void **state) {
    static const char *const sections[] = {"model = lk", "model = adafruit", "answers = false"};
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        world_start(SECTION "%s\n", sections[i]);
        world_do("lcd", SET_BAUD, 57600, "");
        assert_int_equal(world_detail("lcd", "stored_baud"), 57600);
        assert_int_equal(world_log_count("can harm an old module"), i == 2);
        world_stop(state);
    }
}

static void test_customer_data_never_burns_a_serial_number(void **state) {
    world_start(SECTION OLD);
    assert_contains(world_send("lcd", WRITE_DATA)->message, "serial number");
    assert_int_equal(world_emulator("lcd")->stores, 0);
    assert_true(world_in_step("lcd"));
    world_stop(state);

    world_start(SECTION);
    world_do("lcd", WRITE_DATA);
    assert_string_equal(outcome_text(world_do("lcd", "{'native': 'read_customer_data'}"), "data"),
                        "000102030405060708090A0B0C0D0E0F");
}

static void test_a_startup_screen_comes_as_slowly_as_it_is_stored(void **state) {
    (void)state;
    char data[2 * 160 + 1] = "";
    memset(data, '4', 2 * 160);
    world_start(SECTION "columns = 40\nbaud = 115200\n" OLD);
    world_do("lcd", "{'native': {'command': 'set_startup_screen', 'data': '%s'}}", data);
    assert_int_equal(world_emulator("lcd")->lost_bytes, 0);
    world_poke("lcd", "{'power': false}");
    world_poke("lcd", "{'power': true}");
    world_run(200 * MSEC);
    assert_int_equal(strspn(world_line("lcd", 4), "D"), 40);
}

static void test_a_module_with_fans_gets_no_character_banks(void **state) {
    world_start(SECTION "emulator = module_type=0x38\n");
    assert_contains(world_send("lcd", SAVE_CHARACTER)->message, "fans");
    assert_contains(
        world_send("lcd", "{'native': {'command': 'load_characters', 'bank': 1}}")->message,
        "fans");
    world_stop(state);

    world_start(SECTION "model = adafruit\n");
    world_do("lcd", SAVE_CHARACTER);
    assert_int_equal(world_log_count("damage each other"), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(test_a_late_module_type_is_no_key, world_stop),
        cmocka_unit_test_teardown(test_late_answers_to_the_first_hello_are_no_keys, world_stop),
        cmocka_unit_test_teardown(test_a_late_version_is_no_key, world_stop),
        cmocka_unit_test_teardown(
            test_the_key_with_the_code_of_the_module_works_right_after_a_fault, world_stop),
        cmocka_unit_test_teardown(test_an_old_module_gets_no_baud_code_on_a_guess, world_stop),
        cmocka_unit_test_teardown(test_other_modules_take_a_baud_rate_as_it_comes, world_stop),
        cmocka_unit_test_teardown(test_customer_data_never_burns_a_serial_number, world_stop),
        cmocka_unit_test_teardown(test_a_startup_screen_comes_as_slowly_as_it_is_stored,
                                  world_stop),
        cmocka_unit_test_teardown(test_a_module_with_fans_gets_no_character_banks, world_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
