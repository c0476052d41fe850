#include "protocols/registry.h"
#include "tests/unit/probe/bench.h"

#define PLAIN ((struct conditions){0})
#define SECTION(protocol, port) "[display d]\nprotocol = " protocol "\nport = " port "\n"

static void probe(struct conditions conditions, const char *port, const char *config) {
    bench_build(conditions, config);
    bench_probe(port);
}

/* The displays that were found are exactly those on the bench. */
static void assert_found(void) {
    const struct display_config *first = bench.config->displays[0];
    if (!bench.sections)
        fail_msg("%s at %u baud was missed:\n%s", first->protocol->name, bench.baud,
                 bench.progress);
    struct config *found = parse_or_fail(bench.sections ? bench.sections : "");
    size_t matches = 0;
    for (size_t i = 0; i < found->display_count; i++) {
        const struct display_config *guess = found->displays[i];
        for (size_t j = 0; j < bench.unit_count; j++) {
            const struct display_config *truth = bench.config->displays[j];
            matches += guess->protocol == truth->protocol &&
                       guess->setup.address == truth->setup.address &&
                       guess->echo == bench.conditions.echo &&
                       strcmp(guess->port, truth->port) == 0 &&
                       (guess->setup.baud == truth->setup.baud || guess->link == LINK_TCP);
        }
    }
    bool exact = matches == bench.unit_count && found->display_count == matches;
    config_free(found);
    if (!exact)
        fail_msg("for %s at %u baud:\n%s%s", first->protocol->name, bench.baud, bench.progress,
                 bench.sections);
}

static void assert_nothing_found(const char *reason) {
    if (bench.sections)
        fail_msg("a false match:\n%s", bench.sections);
    assert_contains(bench.problem.message, reason);
}

static void assert_took_under(usec_t limit) {
    assert_in_range(bench.took, 0, limit);
}

static void for_each_serial_display(void (*check)(const char *config), const char *port) {
    for (const struct protocol *const *protocol = protocols; *protocol; protocol++) {
        for (const unsigned *baud = (*protocol)->wiring.bauds; baud && *baud; baud++) {
            AUTO_FREE char *config =
                must_format(SECTION("%s", "%s") "baud = %u\n%s", (*protocol)->name, port, *baud,
                            (*protocol)->guesses);
            check(config);
        }
    }
}

/* A receiver at a multiple of the sender's rate samples near its edges: so err to both sides. */
static const double clock_errors[] = {-0.02, 0.02};

static void check_found_on_tty(const char *config) {
    for (size_t i = 0; i < COUNT_OF(clock_errors); i++) {
        probe((struct conditions){.clock_error = clock_errors[i]}, TTY, config);
        assert_found();
        assert_took_under(8 * SECOND);
    }
}

static void test_every_serial_display_is_found_at_each_of_its_rates(void **state) {
    (void)state;
    for_each_serial_display(check_found_on_tty, TTY);
}

static void check_found_behind_server(const char *config) {
    probe((struct conditions){.ignores_baud = true, .delay = 30 * MSEC}, TCP, config);
    assert_found();
    assert_contains(bench.sections, "check: the rate that is set on the server");
    assert_took_under(15 * SECOND);
}

static void test_every_serial_display_is_found_behind_a_server(void **state) {
    (void)state;
    for_each_serial_display(check_found_behind_server, TCP);
}

/* With its answers cut off, a device hears every greeting and every address at every rate. */
static void probe_mute(struct conditions conditions, const char *config) {
    conditions.delay = 100 * SECOND;
    probe(conditions, TTY, config);
    assert_nothing_found("nothing answered");
    assert_contains(bench.progress, "at 57600 baud: asking the RS-485 addresses 0 to 255");
}

static void check_unharmed(const char *config) {
    for (size_t i = 0; i < COUNT_OF(clock_errors); i++)
        probe_mute((struct conditions){.clock_error = clock_errors[i]}, config);
}

static void test_the_whole_sequence_stores_nothing_on_any_serial_display(void **state) {
    (void)state;
    for_each_serial_display(check_unharmed, TTY);
    for (const struct protocol *const *protocol = protocols; *protocol; protocol++) {
        AUTO_FREE char *config =
            must_format(SECTION("%s", TTY) "%s", (*protocol)->name, (*protocol)->guesses);
        if ((*protocol)->wiring.bauds)
            probe_mute((struct conditions){.ignores_baud = true}, config);
    }
}

static void test_a_backpack_is_silent_and_unharmed(void **state) {
    (void)state;
    for (const unsigned *baud = protocol_find("matrixorbital", NULL)->wiring.bauds; *baud; baud++) {
        AUTO_FREE char *config =
            must_format(SECTION("matrixorbital", TTY) "model = adafruit\nbaud = %u\n", *baud);
        check_unharmed(config);
    }
    probe((struct conditions){.ignores_baud = true}, TTY,
          SECTION("matrixorbital", TTY) "model = adafruit\n");
    assert_nothing_found("such as an Adafruit backpack");
    assert_took_under(12 * SECOND);
}

static void test_a_default_rate_is_found_before_any_other_is_tried(void **state) {
    (void)state;
    probe(PLAIN, TTY, SECTION("crystalfontz", TTY));
    assert_found();
    assert_null(strstr(bench.progress, "57600"));
    assert_took_under(2 * SECOND);
}

static void test_the_section_says_what_to_check(void **state) {
    (void)state;
    probe(PLAIN, TTY, SECTION("superlcd", TTY) "baud = 57600\n");
    assert_string_equal(
        bench.sections,
        "[display superlcd]\nprotocol = superlcd\nport = " TTY "\nbaud = 57600\n"
        "columns = 20 ; check: the characters on a line\n"
        "; Once displayd runs, a test pattern shows whether this section is right:\n"
        "; curl -d true http://127.0.0.1:8470/api/v1/displays/superlcd/test\n");
    assert_contains(bench.progress, "  superlcd at 9600 baud: no");
    assert_contains(bench.progress, "  superlcd at 57600 baud: found\n");
}

static void test_what_a_device_tells_replaces_the_guess(void **state) {
    (void)state;
    probe(PLAIN, TTY, SECTION("crystalfontz", TTY) "model = cfa633\nbaud = 19200\n");
    assert_contains(bench.sections, "model = cfa633\n");
    assert_null(strstr(bench.sections, "check"));

    probe(PLAIN, TTY, SECTION("matrixorbital", TTY) "emulator = module_type=0x3B\n");
    assert_contains(bench.sections, "model = vk\ncolumns = 16\nrows = 2\n");
    assert_null(strstr(bench.sections, "check"));

    probe(PLAIN, TTY, SECTION("matrixorbital", TTY) "emulator = module_type=0x15\n");
    assert_contains(bench.sections, "; check: its module type, 0x15, is no known character");
    assert_contains(bench.sections, "rows = 4 ; check");
}

static void test_a_controller_in_literal_mode_is_told_from_its_twin(void **state) {
    (void)state;
    const char *const twins[] = {"dca2x16", "mca2x16"};
    for (size_t i = 0; i < COUNT_OF(twins); i++) {
        AUTO_FREE char *config = must_format(
            SECTION("%s", TTY) "line1 = 7seg 8\nemulator = literal=true status_answer=old_mode\n",
            twins[i]);
        probe(PLAIN, TTY, config);
        assert_found();
    }
}

static void build_slaves(struct conditions conditions, const char *port, unsigned baud) {
    static const int addresses[] = {0, 1, 2, 3, 27, 58, 68, 79, 100, 116, 254, 255};
    AUTO_BUFFER config = {0};
    for (size_t i = 0; i < COUNT_OF(addresses); i++)
        buffer_printf(&config,
                      "[display d%zu]\nprotocol = mca2x16\nport = %s\nbaud = %u\naddress = %d\n"
                      "line1 = 7seg 8\n",
                      i, port, baud, addresses[i]);
    bench_build(conditions, buffer_text(&config));
}

static void test_all_slaves_are_found_however_late_their_answers_come(void **state) {
    (void)state;
    static const struct conditions adapters[] = {{.delay = 0},
                                                 {.delay = 16 * MSEC},
                                                 {.delay = 50 * MSEC},
                                                 {.echo = true},
                                                 {.echo = true, .delay = 16 * MSEC}};
    for (const unsigned *baud = protocol_find("mca2x16", NULL)->wiring.bauds; *baud; baud++) {
        for (size_t i = 0; i < COUNT_OF(adapters); i++) {
            build_slaves(adapters[i], TTY, *baud);
            bench_probe(TTY);
            assert_found();
            assert_took_under((adapters[i].delay ? 35 : 14) * SECOND);
        }
    }
}

static void test_slaves_are_found_behind_a_server(void **state) {
    (void)state;
    build_slaves((struct conditions){.ignores_baud = true, .delay = 30 * MSEC}, TCP, 57600);
    bench_probe(TCP);
    assert_found();
    assert_took_under(30 * SECOND);
}

static void test_every_serial_display_is_found_behind_a_slow_link(void **state) {
    static const usec_t delays[] = {80 * MSEC, 400 * MSEC, SECOND};
    (void)state;
    for (const struct protocol *const *protocol = protocols; *protocol; protocol++) {
        AUTO_FREE char *config =
            must_format(SECTION("%s", TTY) "%s", (*protocol)->name, (*protocol)->guesses);
        for (size_t i = 0; (*protocol)->wiring.bauds && i < 2 * COUNT_OF(delays); i++) {
            probe((struct conditions){.delay = delays[i / 2], .ignores_baud = i % 2}, TTY, config);
            assert_found();
            assert_took_under(35 * SECOND);
        }
    }
}

static void test_slaves_are_found_behind_a_slow_link(void **state) {
    static const usec_t delays[] = {80 * MSEC, 300 * MSEC, SECOND};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(delays); i++) {
        build_slaves((struct conditions){.delay = delays[i]}, TTY, 9600);
        bench_probe(TTY);
        assert_found();
        assert_contains(bench.progress, "address 255: its answers take");
    }
}

static void test_slaves_are_found_on_a_bus_with_stray_zeros(void **state) {
    (void)state;
    build_slaves(PLAIN, TTY, 9600);
    cable_set_quirks(bench.cable, &(struct cable_quirks){.stray_zero = true});
    bench_probe(TTY);
    assert_found();
}

static void test_a_slave_that_was_left_selected_gets_its_address(void **state) {
    (void)state;
    build_slaves(PLAIN, TTY, 9600);
    cable_write(bench.cable, BYTES(0x1B, 0x3A, 100));
    bench_probe(TTY);
    assert_contains(bench.progress, "mca2x16 at 9600 baud: found");
    assert_found();
}

static void test_an_echo_is_no_display(void **state) {
    (void)state;
    probe((struct conditions){.echo = true, .delay = 16 * MSEC}, TTY, "");
    assert_nothing_found("nothing answered but the port's own echo");
    assert_took_under(30 * SECOND);
}

static void repeat(uint8_t byte) {
    stranger_say(&byte, 1);
}

static void repeat_twice(uint8_t byte) {
    stranger_say(BYTES(byte, byte));
}

static void acknowledge(uint8_t byte) {
    (void)byte;
    stranger_say(BYTES(0x09));
}

static void acknowledge_every_second(uint8_t byte) {
    static unsigned count;
    if (count++ % 2)
        acknowledge(byte);
}

static void complain(uint8_t byte) {
    if (byte < ' ')
        stranger_say("ERROR\r\n", strlen("ERROR\r\n"));
}

static void babble(uint8_t byte) {
    static uint64_t seed = 1;
    (void)byte;
    stranger_say(BYTES(random_below(&seed, 256)));
}

static void test_a_stranger_is_no_display(void **state) {
    (void)state;
    void (*const strangers[])(uint8_t) = {
        repeat, repeat_twice, acknowledge, acknowledge_every_second, complain, babble};
    for (size_t i = 0; i < 2 * COUNT_OF(strangers); i++) {
        probe((struct conditions){.stranger = strangers[i / 2], .ignores_baud = i % 2}, TTY, "");
        assert_nothing_found("check the power and the wiring");
        assert_took_under(45 * SECOND);
    }
}

static void test_a_device_that_talks_by_itself_is_given_up(void **state) {
    (void)state;
    static const char sentence[] = "$GPGGA,,,,,,0,00,99.99,,,,,,*48\r\n";
    static const usec_t intervals[] = {35 * MSEC, SECOND};
    for (size_t i = 0; i < COUNT_OF(intervals); i++) {
        probe((struct conditions){.chatter = sentence, .chatter_interval = intervals[i]}, TTY, "");
        assert_nothing_found("it is no display that displayd knows");
        assert_took_under(45 * SECOND);
    }
}

static void test_a_rate_that_the_port_lacks_is_skipped(void **state) {
    (void)state;
    probe((struct conditions){.missing_baud = 2400}, TTY, SECTION("matrixorbital", TTY));
    assert_found();
    assert_contains(bench.progress, "bifc at 2400 baud: skipped: this port cannot run");
}

static void test_unplugging_ends_the_search(void **state) {
    (void)state;
    probe((struct conditions){.unplug_after = SECOND}, TTY, "");
    assert_nothing_found("the device has gone");
    assert_took_under(SECOND + 50 * MSEC);
}

static void test_an_i2c_bus_is_only_read(void **state) {
    (void)state;
    probe((struct conditions){.taken_address = 0x21}, I2C,
          SECTION("ks480", I2C) "glass = demo\n"
                                "[display a]\nprotocol = hd44780\nport = " I2C "\n"
                                "[display b]\nprotocol = hd44780\nport = " I2C "\naddress = 63\n");
    assert_found();
    assert_int_equal(bench.bus_bytes_written, 0);
    assert_contains(bench.progress, "hd44780 at 0x21: skipped: a kernel driver owns");
    assert_contains(bench.progress, "hd44780 at 0x27: perhaps");
    assert_contains(bench.sections, "make sure that it is an LCD's\n[display hd44780_0x3F]");
    assert_took_under(2 * SECOND);
}

static void test_a_chip_on_spi_is_found(void **state) {
    (void)state;
    probe(PLAIN, SPI, SECTION("ks480", SPI) "glass = demo\n");
    assert_found();
    assert_contains(bench.sections, "a real glass needs segment_table and object_table");
}

static uint8_t count_up(int address, size_t index) {
    return (uint8_t)(address + index);
}

static uint8_t stay_low(int address, size_t index) {
    (void)address, (void)index;
    return 0;
}

static void test_other_chips_are_no_displays(void **state) {
    (void)state;
    probe((struct conditions){.register_at = count_up}, I2C, "");
    assert_nothing_found("no display that displayd knows");
    probe((struct conditions){.register_at = count_up}, SPI, "");
    assert_nothing_found("no display that displayd knows");
    probe((struct conditions){.register_at = stay_low}, SPI, "");
    assert_nothing_found("check the power and the wiring");
    probe(PLAIN, I2C, "");
    assert_nothing_found("nothing answered");
}

static void test_what_is_no_port_is_refused(void **state) {
    (void)state;
    static const char *const names[] = {
        "",         "ttyUSB0",          "emulator", "tcp://server.invalid", "http://a.invalid:1",
        TTY " ; x", TTY "\nnative = no"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        probe(PLAIN, names[i], "");
        assert_nothing_found("give a serial port such as /dev/ttyUSB0");
        assert_string_equal(bench.progress, "");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_serial_display_is_found_at_each_of_its_rates),
        cmocka_unit_test(test_every_serial_display_is_found_behind_a_server),
        cmocka_unit_test(test_the_whole_sequence_stores_nothing_on_any_serial_display),
        cmocka_unit_test(test_a_backpack_is_silent_and_unharmed),
        cmocka_unit_test(test_a_default_rate_is_found_before_any_other_is_tried),
        cmocka_unit_test(test_the_section_says_what_to_check),
        cmocka_unit_test(test_what_a_device_tells_replaces_the_guess),
        cmocka_unit_test(test_a_controller_in_literal_mode_is_told_from_its_twin),
        cmocka_unit_test(test_all_slaves_are_found_however_late_their_answers_come),
        cmocka_unit_test(test_slaves_are_found_behind_a_server),
        cmocka_unit_test(test_every_serial_display_is_found_behind_a_slow_link),
        cmocka_unit_test(test_slaves_are_found_behind_a_slow_link),
        cmocka_unit_test(test_slaves_are_found_on_a_bus_with_stray_zeros),
        cmocka_unit_test(test_a_slave_that_was_left_selected_gets_its_address),
        cmocka_unit_test(test_an_echo_is_no_display),
        cmocka_unit_test(test_a_stranger_is_no_display),
        cmocka_unit_test(test_a_device_that_talks_by_itself_is_given_up),
        cmocka_unit_test(test_a_rate_that_the_port_lacks_is_skipped),
        cmocka_unit_test(test_unplugging_ends_the_search),
        cmocka_unit_test(test_an_i2c_bus_is_only_read),
        cmocka_unit_test(test_a_chip_on_spi_is_found),
        cmocka_unit_test(test_other_chips_are_no_displays),
        cmocka_unit_test(test_what_is_no_port_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, bench_clear);
}
