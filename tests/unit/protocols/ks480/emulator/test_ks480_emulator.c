/* The KS480 emulator alone: it must be as unforgiving as the manual says the chip is. */
#include "daemon/config/config.h"
#include "protocols/core/emulation/cable.h"
#include "tests/support/script.h"

enum { ADDRESS = 0x65 };

static struct script *script;
static struct emulator *chip;
static struct cable *cable;
static struct glass glass;

static void start(const char *port) {
    AUTO_FREE char *section = must_format(
        "protocol = ks480\nport = %s\nglass = demo\nline1 = raw 1 steps 2\nemulator = busy=0.002\n",
        port);
    script = script_new(section);
    const struct display_config *config = script->config->displays[0];
    chip = emulator_new(config->protocol, &config->setup, config->quirks);
    cable = cable_new(&config->setup, false, 0);
    cable_attach(cable, chip);
    cable_advance(cable, 100 * MSEC);
}

static int finish(void **state) {
    (void)state;
    cable_detach(cable, chip);
    cable_free(cable);
    emulator_free(chip);
    script_free(script);
    return 0;
}

static enum transfer_result transfer(const uint8_t *bytes, size_t length, size_t expect) {
    struct exchange exchange = {.expect = expect, .ready_check = true, .select_wait = 10};
    uint8_t answer[16];
    exchange_append(&exchange, bytes, length);
    return cable_transfer(cable, ADDRESS, &exchange, answer);
}

static void pass_time(usec_t duration) {
    cable_advance(cable, cable_now(cable) + duration);
    emulator_look(chip, &glass);
}

static void command(const uint8_t *bytes, size_t length) {
    assert_int_equal(transfer(bytes, length, 0), TRANSFER_DONE);
    pass_time(5 * MSEC);
}

static void load_segments(void) {
    command(BYTES(1, 1, 0, 0, 1, 0, 0x83));
}

static void load_objects(void) {
    command(BYTES(2, 1, 2, 0x85));
}

static void configure(uint8_t duty) {
    command(BYTES(16, 3, duty, 1, 1, 0x95 + duty));
}

static bool draws(void) {
    command(BYTES(31, 1, 1, 0xA1));
    command(BYTES(21, 3, 0, 1, 0, 0x99));
    return glass.frame.cells[0].pattern == 1;
}

static void load(void) {
    load_segments();
    load_objects();
    configure(0);
    assert_true(draws());
}

static void test_it_draws_only_with_the_right_tables_in_the_right_order(void **state) {
    (void)state;
    start("emulator");
    assert_false(draws());
    load_objects();
    load_segments();
    configure(0);
    assert_false(draws());
    load_objects();
    configure(1);
    assert_false(draws());
    configure(0);
    assert_true(draws());
    command(BYTES(1, 1, 0, 0, 2, 0, 0x84));
    assert_false(draws());
    assert_int_equal(chip->lost_bytes, 0);
}

static void assert_refuses_while_busy(const char *port) {
    start(port);
    assert_int_equal(transfer(BYTES(28, 1, 1, 0x9E), 0), TRANSFER_DONE);
    assert_int_equal(transfer(BYTES(28, 1, 0, 0x9D), 0), TRANSFER_REFUSED);
    pass_time(5 * MSEC);
    assert_int_equal(glass.brightness, 100);
    assert_int_equal(chip->lost_bytes, 0);
}

static void test_busy_on_i2c(void **state) {
    (void)state;
    assert_refuses_while_busy("emulator");
}

static void test_busy_on_spi(void **state) {
    (void)state;
    assert_refuses_while_busy("emulator:spi");
}

static void test_a_status_read_that_stops_early_resets_it(void **state) {
    (void)state;
    start("emulator");
    load();
    transfer(NULL, 0, 9);
    pass_time(990 * MSEC);
    assert_int_equal(glass.frame.cells[0].pattern, 1);
    pass_time(100 * MSEC);
    assert_false(draws());
    assert_contains(chip->first_loss, "watchdog");
}

static void test_spi_drops_a_partial_command(void **state) {
    (void)state;
    start("emulator:spi");
    load();
    transfer(BYTES(21, 3, 0, 2), 0);
    pass_time(2 * SECOND);
    assert_int_equal(glass.frame.cells[0].pattern, 1);
}

static void test_a_wrong_checksum_lights_the_test_led(void **state) {
    (void)state;
    start("emulator");
    command(BYTES(28, 1, 1, 0x1E));
    assert_int_equal(glass.brightness, 0);
    assert_int_equal(glass.switches[SWITCH_LEDS], 1 << 4);
    assert_int_equal(chip->lost_bytes, 1);
}

static void test_segments_and_ram_and_animation(void **state) {
    (void)state;
    start("emulator");
    load();
    command(BYTES(22, 2, 1, 0, 0x99));
    assert_int_equal(glass.frame.cells[0].pattern, 3);
    command(BYTES(23, 2, 0, 0, 0x99));
    assert_int_equal(glass.frame.cells[0].pattern, 2);
    command(BYTES(0, 2, 0, 1, 0x83));
    assert_int_equal(glass.frame.cells[0].pattern, 1);
    command(BYTES(29, 3, 0, 0x80, 1, 0x21));
    pass_time(500 * MSEC);
    assert_int_equal(glass.frame.cells[0].pattern, 2);
}

static void test_an_object_that_stops_blinking_may_stay_dark(void **state) {
    (void)state;
    start("emulator");
    load();
    command(BYTES(29, 3, 0, 0x40, 1, 0xE1));
    pass_time(500 * MSEC);
    command(BYTES(29, 3, 0, 0, 1, 0xA1));
    assert_int_equal(glass.frame.cells[0].pattern, 0);
}

#define TEST(name) cmocka_unit_test_teardown(name, finish)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(test_it_draws_only_with_the_right_tables_in_the_right_order),
        TEST(test_busy_on_i2c),
        TEST(test_busy_on_spi),
        TEST(test_a_status_read_that_stops_early_resets_it),
        TEST(test_spi_drops_a_partial_command),
        TEST(test_a_wrong_checksum_lights_the_test_led),
        TEST(test_segments_and_ram_and_animation),
        TEST(test_an_object_that_stops_blinking_may_stay_dark),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
