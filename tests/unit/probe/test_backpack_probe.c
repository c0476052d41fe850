/* Backpacks share their addresses with chips that any written byte would upset. */
#include "tests/unit/probe/bench.h"

static void build(const char *protocol, const char *more) {
    AUTO_FREE char *config =
        must_format("[display d]\nprotocol = %s\nport = " I2C "\n%s\n", protocol, more);
    bench_build((struct conditions){0}, config);
}

static void assert_finds_only(const char *section) {
    bench_probe(I2C);
    assert_int_equal(bench.bus_bytes_written, 0);
    assert_contains(bench.sections ? bench.sections : bench.progress, section);
    assert_ptr_equal(strchr(bench.sections, '['), strrchr(bench.sections, '['));
}

static void test_the_expanders_are_told_apart(void **state) {
    (void)state;
    build("hd44780", "backpack = adafruit");
    assert_finds_only("address = 0x20\nbackpack = adafruit\n");
    assert_contains(bench.sections, "; check: it reads like an MCP23008");
    build("hd44780", "backpack = adafruit_plate\naddress = 0x27");
    assert_finds_only("address = 0x27\nbackpack = adafruit_plate\n");
    build("hd44780", "address = 0x20");
    assert_finds_only("address = 0x20\ncolumns");
    assert_contains(bench.sections, "an MCP that has been in use");
}

static void test_an_ht16k33_is_found_by_its_ram(void **state) {
    (void)state;
    build("ht16k33", "board = 8x8\naddress = 0x77");
    assert_finds_only("address = 0x77\nboard = 7seg ; check:");
}

static uint8_t multiplexer(int address, size_t index) {
    (void)index;
    return address >= 0x70 ? (uint8_t)(address - 0x70) : (uint8_t)(address + index);
}

/* A few registers that say something, and then none. */
static uint8_t sensor(int address, size_t index) {
    return index < 6 ? (uint8_t)(address * (index + 3)) : 0;
}

static void test_multiplexers_and_sensors_are_neither_written_to_nor_taken(void **state) {
    uint8_t (*const chips[])(int, size_t) = {multiplexer, sensor};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        bench_build((struct conditions){.register_at = chips[i]}, "");
        bench_probe(I2C);
        assert_int_equal(bench.bus_bytes_written, 0);
        assert_null(strstr(bench.sections ? bench.sections : "", "ht16k33"));
        assert_null(strstr(bench.sections ? bench.sections : "", "hd44780"));
        assert_contains(bench.progress, i ? "ht16k33 at 0x76: no; it does not read like"
                                          : "ht16k33 at 0x70: no; it reads like a multiplexer");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_expanders_are_told_apart),
        cmocka_unit_test(test_an_ht16k33_is_found_by_its_ram),
        cmocka_unit_test(test_multiplexers_and_sensors_are_neither_written_to_nor_taken),
    };
    return cmocka_run_group_tests(tests, NULL, bench_clear);
}
