/* OLEDs share their two addresses with the PCF8574, whose pins any written byte would switch. */
#include "tests/unit/probe/bench.h"

static void build(const char *protocol, const char *more) {
    AUTO_FREE char *config =
        must_format("[display d]\nprotocol = %s\nport = " I2C "\n%s\n", protocol, more);
    bench_build((struct conditions){0}, config);
}

static void assert_finds_only(const char *name) {
    AUTO_FREE char *header = must_format("[display %s]", name);
    bench_probe(I2C);
    assert_int_equal(bench.bus_bytes_written, 0);
    assert_contains(bench.sections ? bench.sections : bench.progress, header);
    assert_ptr_equal(strchr(bench.sections, '['), strrchr(bench.sections, '['));
}

static void write_to_it(const uint8_t *bytes, size_t length) {
    struct exchange exchange = {0};
    exchange_append(&exchange, bytes, length);
    assert_int_equal(cable_transfer(bench.cable, 0x3C, &exchange, NULL), TRANSFER_DONE);
}

static void test_each_chip_is_found_dark_or_lit(void **state) {
    static const char *const chips[] = {"ssd1306", "ssd1315", "ssd1309", "sh1106"};
    (void)state;
    for (size_t i = 0; i < 2 * COUNT_OF(chips); i++) {
        AUTO_FREE char *quirk = must_format("emulator = chip=%s", chips[i / 2]);
        build("ssd1306", quirk);
        write_to_it(BYTES(0x00, 0xAE | i % 2));
        assert_finds_only(strcmp(chips[i / 2], "sh1106") == 0 ? "sh1106_0x3C" : "ssd1306_0x3C");
    }
    build("sh1106", "address = 0x3D");
    assert_finds_only("sh1106_0x3D");
}

static void test_a_doubt_is_printed(void **state) {
    (void)state;
    build("sh1106", "emulator = status=six");
    assert_finds_only("ssd1306_0x3C");
    assert_contains(bench.sections, "; check: some SH1106 read the same");
    build("ssd1306", "emulator = status=floating");
    assert_finds_only("ssd1306_0x3C");
    assert_contains(bench.sections, "; check: an LCD's PCF8574 can read the same");
}

static void test_an_sh1106_that_gives_its_ram_is_never_an_lcd(void **state) {
    (void)state;
    for (unsigned byte = 0; byte <= UINT8_MAX; byte += 3) {
        uint8_t data[133];
        memset(data, (int)byte, sizeof data);
        data[0] = 0x40;
        build("sh1106", "");
        write_to_it(data, sizeof data);
        assert_finds_only(byte == 0xFF ? "ssd1306_0x3C" : "sh1106_0x3C");
    }
}

static void test_an_idle_backpack_at_3c_is_an_lcd_and_is_only_read(void **state) {
    (void)state;
    build("hd44780", "address = 0x3C");
    virtual_clock_run(SECOND);
    assert_finds_only("hd44780_0x3C");
    build("hd44780", "address = 0x3D\nbackpack = mjkdz");
    virtual_clock_run(SECOND);
    assert_finds_only("hd44780_0x3D");
}

static void test_on_spi_a_valid_section_is_only_offered(void **state) {
    (void)state;
    bench_build((struct conditions){0},
                "[display d]\nprotocol = ssd1306\nport = " SPI "\ndc_gpio = 0:24\n");
    bench_probe(SPI);
    assert_null(bench.sections);
    assert_contains(bench.progress, "[display ssd1306]");
    const char *offered = strstr(bench.progress, "[display ssd1306]");
    AUTO_FREE char *section =
        must_format("%.*s", (int)(strstr(offered, "\n\n") - offered), offered);
    config_free(parse_or_fail(section));
}

#define CASE(test) cmocka_unit_test_teardown(test, bench_clear)

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(test_each_chip_is_found_dark_or_lit),
        CASE(test_a_doubt_is_printed),
        CASE(test_an_sh1106_that_gives_its_ram_is_never_an_lcd),
        CASE(test_an_idle_backpack_at_3c_is_an_lcd_and_is_only_read),
        CASE(test_on_spi_a_valid_section_is_only_offered),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
