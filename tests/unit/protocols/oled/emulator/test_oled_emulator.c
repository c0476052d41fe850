/* The emulator alone, against the data sheets. */
#include "tests/unit/protocols/oled/chip.h"

#define SSD1306 "protocol = ssd1306\nport = emulator\n"
#define SH1106 "protocol = sh1106\nport = emulator\n"

static uint8_t answer[4];

static bool transfer(const uint8_t *bytes, size_t length, size_t expect) {
    struct exchange exchange = {.expect = expect};
    exchange_append(&exchange, bytes, length);
    return chip_transfer(&exchange, answer) == TRANSFER_DONE;
}

#define WRITE(...) assert_true(transfer(BYTES(__VA_ARGS__), 0))

static unsigned count_lit(void) {
    const struct bitmap *dots = &chip_glass()->dots;
    unsigned count = 0;
    for (size_t i = 0; i < sizeof dots->bytes; i++)
        count += __builtin_popcount(dots->bytes[i]);
    return count;
}

/* Upright, lit and blank, with the pointer at the start. */
static void start(const char *section) {
    chip_start(section);
    WRITE(0x00, 0x8D, 0x14, 0xA1, 0xC8, 0xAF);
    for (unsigned page = 0; page < 8; page++) {
        WRITE(0x00, 0xB0 | page, 0x00, 0x10);
        assert_true(transfer((uint8_t[133]){0x40}, 133, 0));
    }
    WRITE(0x00, 0xB0, 0x00, 0x10);
    chip_wait(100 * MSEC);
    assert_int_equal(count_lit(), 0);
}

static bool is_lit(int x, int y) {
    return bitmap_get(&chip_glass()->dots, x, y);
}

static void test_it_wakes_dark_with_junk_and_needs_its_pump(void **state) {
    (void)state;
    chip_start(SSD1306);
    WRITE(0x00, 0xAF);
    chip_wait(SECOND);
    assert_int_equal(count_lit(), 0);
    WRITE(0x00, 0xAE, 0x8D, 0x14, 0xAF);
    chip_wait(99 * MSEC);
    assert_int_equal(count_lit(), 0);
    chip_wait(MSEC);
    assert_in_range(count_lit(), 3500, 4700);
    WRITE(0x00, 0x81, 0x00);
    assert_int_equal(chip_glass()->brightness, 1);
}

static void test_control_bytes_and_late_arguments(void **state) {
    (void)state;
    start(SSD1306);
    WRITE(0x80, 0xB1, 0xC0, 0x01, 0x80, 0x05, 0x40, 0x02, 0x80);
    assert_true(is_lit(0, 8) && is_lit(5, 9) && is_lit(6, 15) && count_lit() == 3);
    WRITE(0x00, 0xD3);
    WRITE(0x00, 0x08);
    assert_true(is_lit(0, 0));
}

static void test_windows_wrap(void **state) {
    (void)state;
    start(SSD1306);
    WRITE(0x00, 0x20, 0x00, 0x21, 10, 11, 0x22, 2, 3);
    WRITE(0x40, 0xFF, 0x01, 0x01, 0x00, 0x02);
    assert_true(is_lit(10, 17) && is_lit(11, 16) && is_lit(10, 24) && count_lit() == 3);
    WRITE(0x00, 0x20, 0x01, 0x21, 20, 21, 0x22, 2, 3);
    WRITE(0x40, 0x00, 0x01, 0x01);
    assert_true(is_lit(20, 24) && is_lit(21, 16));
}

static void test_page_mode_wraps_on_one_chip_and_stops_on_the_other(void **state) {
    (void)state;
    start(SSD1306);
    WRITE(0x00, 0x0F, 0x17);
    WRITE(0x40, 0x01, 0x01);
    assert_true(is_lit(127, 0) && is_lit(0, 0));
    start(SH1106);
    WRITE(0x00, 0x20, 0x00, 0x01, 0x18);
    WRITE(0x40, 0x01, 0x01, 0x01, 0x01, 0x01, 0x01);
    assert_true(is_lit(127, 0) && count_lit() == 1);
    assert_int_equal(fields_find(&chip_glass()->details, "unknown_commands")->number, 2);
}

static void test_mirrored_columns_take_effect_at_once_only_on_an_sh1106(void **state) {
    (void)state;
    for (int is_sh1106 = 0; is_sh1106 < 2; is_sh1106++) {
        start(is_sh1106 ? SH1106 : SSD1306);
        WRITE(0x80, 2 * is_sh1106, 0xC0, 0x01, 0x00, 0xA0, 0xC0);
        assert_true(is_lit(is_sh1106 ? 127 : 0, 63));
    }
}

static void test_the_wrong_row_wiring_garbles_the_picture(void **state) {
    (void)state;
    start(SSD1306 "height = 32");
    WRITE(0x00, 0xA8, 0x1F, 0xDA, 0x02, 0xB3);
    WRITE(0x40, 0xFF);
    assert_int_equal(count_lit(), 8);
    WRITE(0x00, 0xDA, 0x12);
    assert_int_equal(count_lit(), 4);
}

static void test_scrolling_and_a_lock_lose_data(void **state) {
    (void)state;
    start(SSD1306 "emulator = chip=ssd1309");
    WRITE(0x80, 0x2F, 0xC0, 0xFF, 0x00, 0x2E, 0xFD, 0x16, 0xA7);
    WRITE(0x40, 0xFF);
    assert_int_equal(count_lit(), 0);
    assert_int_equal(chip->lost_bytes, 2);
    chip->lost_bytes = 0;
    WRITE(0x00, 0xFD, 0x12, 0xA7);
    assert_int_equal(count_lit(), 128 * 64);
}

static void test_an_sh1106_gives_its_status_or_its_ram(void **state) {
    (void)state;
    start(SH1106);
    WRITE(0x40, 0x12, 0x34);
    assert_true(transfer(BYTES(0x00, 0x00, 0xAE), 1));
    assert_int_equal(answer[0], 0x48);
    assert_true(transfer(BYTES(0x40), 3));
    assert_memory_equal(answer + 1, "\x12\x34", 2);
}

static void pulse_reset(usec_t duration) {
    chip_transfer(&(struct exchange){.low_outputs = 2, .outputs_only = true}, NULL);
    chip_wait(duration);
    chip_transfer(&(struct exchange){.outputs_only = true}, NULL);
}

static void test_a_reset_pulse_must_be_long_enough(void **state) {
    (void)state;
    chip_start(SH1106 "reset_gpio = 0:25\nemulator = needs_reset=true");
    assert_false(transfer(BYTES(0x00), 0));
    pulse_reset(9);
    assert_false(transfer(BYTES(0x00), 0));
    pulse_reset(10);
    assert_true(transfer(BYTES(0x00), 0));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CHIP_TEST(test_it_wakes_dark_with_junk_and_needs_its_pump),
        CHIP_TEST(test_control_bytes_and_late_arguments),
        CHIP_TEST(test_windows_wrap),
        CHIP_TEST(test_page_mode_wraps_on_one_chip_and_stops_on_the_other),
        CHIP_TEST(test_mirrored_columns_take_effect_at_once_only_on_an_sh1106),
        CHIP_TEST(test_the_wrong_row_wiring_garbles_the_picture),
        CHIP_TEST(test_scrolling_and_a_lock_lose_data),
        CHIP_TEST(test_an_sh1106_gives_its_status_or_its_ram),
        CHIP_TEST(test_a_reset_pulse_must_be_long_enough),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
