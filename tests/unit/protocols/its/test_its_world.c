/* One ITS controller under the whole stack, on either side of each unclear point. */
#include "protocols/its/emulator/state.h"
#include "tests/support/world.h"

#define DCA "[display d]\nprotocol = dca2x16\nport = emulator\nsensors = none\n"
#define MCA "[display d]\nprotocol = mca2x16\nport = emulator\nsensors = none\n"
#define MIXED "line1 = 7seg 4\nline2 = 14seg 10 at 20\nline3 = bar 2 at 10 bank 1\n"

static void assert_draws(const char *command, const char *bytes) {
    world_take_sent("d");
    world_do("d", "%s", command);
    assert_string_equal(world_take_sent("d"), bytes);
    assert_true(world_in_step("d"));
}

static usec_t time_of(const char *command) {
    const struct outcome *outcome = world_do("d", "%s", command);
    assert_true(world_in_step("d"));
    return outcome->known_at - outcome->sent_at;
}

static void cycle_power(void) {
    world_poke("d", "{'power': false}");
    world_poke("d", "{'power': true}");
}

static void test_every_quirk_is_drawn_on_and_restored(void **state) {
    static const char *const quirks[] = {
        "wiring=bpadgcfe",
        "inverted=true",
        "inverted=true clears_to_zero=true wiring=abcdefgp",
        "hooked_seven=true",
        "literal=true decrement=true",
        "status_answer=old_mode",
        "literal=true status_answer=old_mode exclaims=true",
        "literal=true status_answer=new_mode",
        "quick_query=true boot_time=0.2",
        "buffer=fitting pointer_is_address=true",
        "buffer=stale block_waits=true",
        "interface=ttl",
    };
    static const char *const variants[] = {DCA, MCA, MCA "address = 9\necho = true\n"};
    for (size_t i = 0; i < COUNT_OF(quirks) * COUNT_OF(variants); i++) {
        world_start("%s" MIXED "emulator = %s", variants[i % 3], quirks[i / 3]);
        world_do("d", "{'line1': '-5.2', 'line2': 'Hi. there', 'line3': {'bar': 75}}");
        assert_string_equal(world_line("d", 1), " -5.2");
        assert_string_equal(world_line("d", 2), "Hi. there");
        assert_int_equal(world_glass("d")->frame.cells[15].pattern, 0x0F);
        unsigned stores = world_emulator("d")->stores;
        cycle_power();
        WORLD_UNTIL(world_in_step("d") && world_detail("d", "pwm") == 98, 2 * SECOND);
        assert_string_equal(world_line("d", 2), "Hi. there");
        assert_int_equal(world_emulator("d")->stores, stores);
        assert_int_equal(world_detail("d", "queries"), strstr(quirks[i / 3], "stale") ? 2 : 1);
        assert_int_equal(world_stop(state), 0);
    }
}

static void test_any_segment_order_is_learnt(void **state) {
    uint64_t seed = 1;
    char order[] = "abcdefgp";
    for (unsigned round = 0; round < 24; round++) {
        for (unsigned i = 7; i > 0; i--) {
            unsigned other = random_below(&seed, i + 1);
            char name = order[i];
            order[i] = order[other];
            order[other] = name;
        }
        world_start(DCA "emulator = wiring=%s inverted=%u", order, round % 2);
        world_do("d", "{'line1': {'segments': [1, 2, 4, 8, 16, 32, 64, 128]}}");
        for (unsigned i = 0; i < 7; i++)
            assert_int_equal(world_glass("d")->frame.cells[i].pattern, 1 << i);
        assert_true(world_glass("d")->frame.cells[7].point);
        assert_int_equal(world_stop(state), 0);
    }
}

static void test_one_digit_is_one_byte_write(void **state) {
    (void)state;
    world_start(DCA "line1 = 7seg 4 at 8 reversed");
    world_do("d", "{'text': '1234'}");
    assert_draws("{'text': '1237'}", "1B 33 08 07");
    assert_in_range(time_of("{'text': '1238'}"), 5200, 5200 * 1.1 + 1000);
    assert_draws("{'text': ''}", "1B 32 00");
}

static void test_a_given_order_is_not_learnt(void **state) {
    (void)state;
    world_start(DCA "segment_order = ABCDEFGP inverted\n"
                    "emulator = wiring=abcdefgp inverted=true stores_codes=true");
    assert_draws("{'text': '-'}", "1B 33 07 FD");
    assert_int_equal(world_log_count("segment_order"), 0);
}

static void test_an_unreadable_segment_order_falls_back_to_strings(void **state) {
    (void)state;
    world_start(DCA "line1 = 7seg 4\nline2 = raw 1 bank 1\nemulator = stores_codes=true");
    assert_int_equal(world_log_count("set segment_order"), 1);
    assert_draws("{'line1': '02.38', 'line2': {'segments': [5]}}",
                 "1B 33 04 05 1B 40 00 00 02 10 03 08");
    assert_draws("{'line1': '02.A8'}", "1B 40 02 0A");
    const struct outcome *negative = world_do("d", "{'line1': '-5.2'}");
    assert_non_null(cJSON_GetObjectItem(negative->json, "warnings"));
    assert_null(strchr(world_line("d", 1), '5')); /* without its sign it would be another number */
    assert_string_equal(world_send("d", "{'line1': {'segments': [1]}}")->code, "unsupported");
}

/* `count` columns of a raw line change, from its first. */
static usec_t time_of_columns(unsigned count, unsigned value) {
    AUTO_FREE char *command = must_format("{'line1': {'segments': [%u", value);
    for (unsigned i = 1; i <= count; i++) {
        AUTO_FREE char *shorter = command;
        command = i < count ? must_format("%s,%u", shorter, value + i % 2)
                            : must_format("%s]}}", shorter);
    }
    return time_of(command);
}

static void test_writes_are_chosen_by_time(void **state) {
    const struct {
        unsigned baud, columns, bytes;
        usec_t silence;
    } cases[] = {
        {9600, 12, 12 * 5, 0},   {9600, 14, 4 + 14, 50 * MSEC}, {9600, 100, 4 + 100, 50 * MSEC},
        {9600, 120, 4 + 160, 0}, {57600, 25, 25 * 5, 0},        {57600, 35, 4 + 160, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        world_start(DCA "baud = %u\nline1 = raw %u", cases[i].baud, cases[i].columns);
        usec_t limit = cases[i].bytes * 10 * SECOND / cases[i].baud + cases[i].silence;
        assert_in_range(time_of_columns(cases[i].columns, 1), limit - MSEC, limit * 1.02);
        assert_int_equal(world_stop(state), 0);
    }
}

static void test_a_block_spares_the_character_buffer(void **state) {
    (void)state;
    world_start(DCA "baud = 57600\nline1 = raw 100\nline2 = 16seg 10 at 140 bank 1");
    world_do("d", "{'line2': 'KEEP'}");
    time_of_columns(100, 3);
    assert_string_equal(world_line("d", 2), "KEEP");
}

static void test_points_on_each_kind_of_character(void **state) {
    const struct {
        const char *kind, *bytes;
    } cases[] = {
        {"14seg", "1B 42 00 41 2E 20 2E 42"},
        {"16seg", "1B 42 00 41 2E 2E 42"},
        {"17seg", "1B 42 00 41 2E 20 2E 42"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        world_start(DCA "line1 = %s 20", cases[i].kind);
        assert_draws("{'text': 'A..B'}", cases[i].bytes);
        time_of("{'text': 'ABCDEFGHIJKLMNOPQRS.T'}");
        time_of("{'text': 'AB'}");
        assert_draws("{'text': 'AC'}", "1B 42 01 43");
        assert_int_equal(world_stop(state), 0);
    }
}

static void test_the_character_pointer_may_count_in_any_way(void **state) {
    for (unsigned sides = 0; sides < 16; sides++) {
        world_start(DCA "line1 = 14seg 20 at %u\n"
                        "emulator = pointer_is_address=%u pointer_from_one=%u pointer_in_bytes=%u",
                    sides & 1 ? 10 : 0, sides >> 1 & 1, sides >> 2 & 1, sides >> 3);
        time_of("{'text': 'ABCDEFGHIJKLMNOPQRST'}");
        time_of("{'text': 'ABCDEFGHIJKLMN-PQRST'}");
        assert_string_equal(world_line("d", 1), "ABCDEFGHIJKLMN-PQRST");
        assert_int_equal(world_stop(state), 0);
    }
}

/* The frames of the benchmark, whose limits tests/bench/models.py explains. */
static void test_a_full_frame_takes_its_bytes_and_its_silence(void **state) {
    const struct {
        const char *config;
        unsigned baud, bytes;
        usec_t silence; /* with `string_margin` */
    } cases[] = {
        {DCA "line2 = 14seg 10", 9600, 8 * 5 + 4 + 4 + 10, 53 * MSEC},
        {MCA "line2 = 7seg 8", 57600, 8 * 5 + 4 + 8 * 5, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        world_start("%s\nline1 = 7seg 8\nbaud = %u", cases[i].config, cases[i].baud);
        usec_t limit = cases[i].bytes * 10 * SECOND / cases[i].baud + cases[i].silence;
        for (unsigned digit = 1; digit <= 4; digit++) {
            AUTO_FREE char *command =
                must_format("{'line1': '%u', 'line2': '%llu'}", digit * 11111111,
                            digit * (cases[i].silence ? 1111111111ULL : 11111111ULL));
            assert_in_range(time_of(command), limit - 100, limit + 100);
        }
        assert_int_equal(world_stop(state), 0);
    }
}

static void test_far_changes_are_two_strings_only_on_a_slow_wire(void **state) {
    const char *command =
        "{'text': 'A                                                                  B'}";
    world_start(DCA "line1 = 14seg 80");
    assert_draws(command, "1B 42 00 41 1B 42 43 42");
    assert_int_equal(world_stop(state), 0);
    world_start(DCA "line1 = 14seg 80\nbaud = 57600");
    assert_true(time_of(command) < 70 * MSEC);
}

static void test_reversed_lines(void **state) {
    (void)state;
    world_start(DCA "line1 = bar 2 steps 5 reversed\nline2 = 14seg 4 reversed");
    assert_draws("{'line1': {'bar': 70}}", "1B 39 21 1B 33 00 18 1B 33 01 1F");
    assert_draws("{'line2': 'AB'}", "1B 39 22 1B 42 02 42 41");
}

static void test_buffers_are_defined_only_if_they_differ(void **state) {
    const struct {
        const char *config;
        unsigned stores;
    } cases[] = {
        {"line1 = 14seg 10\nemulator = buffer=none", 1},
        {"line1 = 14seg 10\nemulator = buffer=fitting", 0},
        {"line1 = 14seg 80\nemulator = buffer=stale", 1},
        {"line1 = 16seg 80\nemulator = buffer=stale", 0},
        {"line1 = 7seg 8\nemulator = buffer=none", 0},
        {"line1 = 7seg 8\nemulator = buffer=stale", 1},
        {"line1 = 17seg 20\nline2 = 16seg 5 at 140\nemulator = long_17seg=true", 2},
        {"line1 = 17seg 20\nemulator = long_17seg=true buffer=fitting", 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        world_start(DCA "%s", cases[i].config);
        time_of("{'text': '1.234567'}");
        world_run(61 * SECOND);
        assert_int_equal(world_emulator("d")->stores, cases[i].stores);
        assert_int_equal(world_stop(state), 0);
    }
}

static void test_a_missed_banner_is_found_by_read_back(void **state) {
    (void)state;
    world_start(DCA "line1 = 14seg 10");
    world_do("d", "{'text': 'HELLO'}");
    world_run(6 * SECOND);
    struct cable *cable = world_cable("d");
    cycle_power();
    uint8_t banner[16];
    cable_advance(cable, cable_now(cable) + 20 * MSEC);
    assert_int_equal(cable_read(cable, banner, sizeof banner), strlen("DCA2X16"));
    WORLD_UNTIL(world_in_step("d"), 6 * SECOND);
    assert_string_equal(world_line("d", 1), "HELLO");
}

static double reading(const char *sensor) {
    return outcome_number(world_do("d", "{'read': '%s'}", sensor), "value");
}

static void test_sensors_in_each_number_format(void **state) {
    const char *formats[] = {"bcd", "binary", "decimal"};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        world_start(DCA "number_format = %s\nemulator = number_format=%s", formats[i], formats[i]);
        world_poke("d", "{'sensor': 'light_raw', 'value': 767}");
        world_poke("d", "{'sensor': 'input_voltage', 'value': 12.03}");
        world_poke("d", "{'sensor': 'supply_voltage', 'value': 4.97}");
        assert_float_equal(reading("light_raw"), 767, 0);
        assert_float_equal(reading("light"), 25, 0);
        assert_float_equal(reading("input_voltage"), 12.03, 0.001);
        assert_float_equal(reading("supply_voltage"), 4.97, 0.001);
        assert_int_equal(world_stop(state), 0);
    }
}

static void test_an_impossible_reading_names_the_option(void **state) {
    (void)state;
    world_start(DCA "emulator = number_format=binary");
    world_poke("d", "{'sensor': 'light_raw', 'value': 1023}");
    const struct outcome *outcome = world_send("d", "{'read': 'light'}");
    assert_string_equal(outcome->code, "device_error");
    assert_contains(outcome->message, "number_format");
    assert_int_equal(world_event_count("d", EVENT_SENSOR), 0);
    assert_true(world_in_step("d"));
}

static void test_a_disproved_format_stays_disproved(void **state) {
    (void)state;
    world_start(DCA "emulator = number_format=binary");
    world_poke("d", "{'sensor': 'light_raw', 'value': 1023}");
    assert_contains(world_send("d", "{'read': 'light'}")->message, "try number_format = binary");
    world_poke("d", "{'sensor': 'light_raw', 'value': 564}");
    world_poke("d", "{'sensor': 'supply_voltage', 'value': 4.97}");
    cycle_power();
    world_run(SECOND);
    static const char *const commands[] = {"{'read': 'light_raw'}", "{'read': 'supply_voltage'}",
                                           "{'native': {'command': 'measure_light'}}"};
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        assert_contains(world_send("d", "%s", commands[i])->message, "03 FF is impossible");
    assert_int_equal(world_event_count("d", EVENT_SENSOR), 0);
}

static void test_one_damaged_reading_disproves_nothing(void **state) {
    (void)state;
    world_start(DCA);
    world_poke("d", "{'sensor': 'light_raw', 'value': 234}");
    for (unsigned round = 0; round < 3; round++) {
        cable_plan_fault(world_cable("d"), TO_HOST, FAULT_CORRUPT, 1, 0x08);
        assert_float_equal(reading("light_raw"), 234, 0);
    }
}

static void test_polls_leave_room_for_commands(void **state) {
    (void)state;
    world_start("[display d]\nprotocol = dca2x16\nport = emulator");
    for (unsigned i = 0; i < 30; i++) {
        const struct outcome *outcome = world_do("d", "{'text': %u}", i);
        assert_true(outcome->known_at - outcome->sent_at < 300 * MSEC);
        world_run(170 * MSEC);
    }
    for (unsigned sensor = 0; sensor < 4; sensor++)
        assert_true(display_reading(world_display("d"), sensor)->valid);
}

static void test_the_mca_is_never_asked_for_voltages(void **state) {
    (void)state;
    world_start(MCA);
    assert_string_equal(world_send("d", "{'read': 'input_voltage'}")->status, "error");
    assert_string_equal(world_send("d", "{'native': {'command': 'measure_input_voltage'}}")->status,
                        "error");
    assert_null(strstr(world_take_sent("d"), "1B 37"));
}

static void test_an_exchanged_controller_is_looked_over(void **state) {
    (void)state;
    world_start(DCA MIXED);
    world_do("d", "{'line1': '-5.2', 'line2': 'NEW'}");
    world_poke("d", "{'power': false}");
    WORLD_UNTIL(!display_is_online(world_display("d")), 10 * SECOND);
    world_run(2 * SECOND);
    struct emulator *emulator = world_emulator("d");
    memcpy(emulator->quirks[QUIRK_SEGMENT_ORDER].text, "abcdefgp", 8);
    ((struct board *)emulator->state)->banks[1].buffer.start = 30;
    world_poke("d", "{'power': true}");
    WORLD_UNTIL(world_in_step("d"), 2 * SECOND);
    assert_string_equal(world_line("d", 1), " -5.2");
    assert_string_equal(world_line("d", 2), "NEW");
}

static void test_a_buffer_that_turns_out_too_long_is_stored_once(void **state) {
    (void)state;
    world_build(DCA "line1 = 17seg 20\nline2 = bar 1 bank 1\nemulator = long_17seg=true");
    world_run(20 * SECOND);
    assert_contains(display_error(world_display("d")), "0 to 59 overlaps line2");
    assert_int_equal(world_emulator("d")->stores, 1);
}

int main(void) {
#define TEST(name) cmocka_unit_test_teardown(name, world_stop)
    const struct CMUnitTest tests[] = {
        TEST(test_every_quirk_is_drawn_on_and_restored),
        TEST(test_any_segment_order_is_learnt),
        TEST(test_one_digit_is_one_byte_write),
        TEST(test_a_given_order_is_not_learnt),
        TEST(test_an_unreadable_segment_order_falls_back_to_strings),
        TEST(test_writes_are_chosen_by_time),
        TEST(test_a_block_spares_the_character_buffer),
        TEST(test_points_on_each_kind_of_character),
        TEST(test_the_character_pointer_may_count_in_any_way),
        TEST(test_a_full_frame_takes_its_bytes_and_its_silence),
        TEST(test_far_changes_are_two_strings_only_on_a_slow_wire),
        TEST(test_reversed_lines),
        TEST(test_buffers_are_defined_only_if_they_differ),
        TEST(test_a_missed_banner_is_found_by_read_back),
        TEST(test_sensors_in_each_number_format),
        TEST(test_an_impossible_reading_names_the_option),
        TEST(test_a_disproved_format_stays_disproved),
        TEST(test_one_damaged_reading_disproves_nothing),
        TEST(test_polls_leave_room_for_commands),
        TEST(test_the_mca_is_never_asked_for_voltages),
        TEST(test_an_exchanged_controller_is_looked_over),
        TEST(test_a_buffer_that_turns_out_too_long_is_stored_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
