/* The adapter alone. */
#include <stdlib.h>

#include "daemon/config/config.h"
#include "tests/support/script.h"

#define SSD1306 "protocol = ssd1306\nport = emulator\n"
#define SH1106_ON_SPI "protocol = sh1106\nport = emulator:spi\ndc_gpio = 0:24\n"
#define RESYNC "E3 E3 E3 E3 E3 E3 "

static struct script *script;
static struct bitmap dots;

static void start(const char *section) {
    script = script_new(section);
    bitmap_init(&dots, script->device.capabilities.pixels.width,
                script->device.capabilities.pixels.height);
    script->frame.dots = &dots;
}

static int stop(void **state) {
    (void)state;
    script_free(script);
    return 0;
}

static void sends(const char *bytes) {
    script_sends(script, bytes);
    assert_int_equal(script_expires(script), VERDICT_OK);
}

/* To the job's end, with this status for each read. Returns the number of bytes. */
static size_t finish(const char *status) {
    struct dialog *dialog = &script->dialog;
    size_t length = 0;
    while (dialog_begin_exchange(dialog),
           script->device.protocol->plan(script->device.state, dialog)) {
        length += dialog->exchange.length;
        dialog->input_length = 0;
        assert_int_equal(script_hears(script, dialog->exchange.expect ? status : ""), VERDICT_OK);
    }
    return length;
}

static size_t draw(void) {
    script_draw(script);
    return finish("03");
}

static void draw_rest_starts_with(const uint8_t *bytes, size_t length) {
    dialog_begin_exchange(&script->dialog);
    assert_true(script->device.protocol->plan(script->device.state, &script->dialog));
    assert_memory_equal(script->dialog.exchange.bytes, bytes, length);
}

static enum verdict check(const char *status) {
    script->dialog.input_length = 0;
    script_begin(script, (struct job){.kind = JOB_CHECK});
    script_sends(script, "00 E3");
    return script_hears(script, status);
}

static void test_the_hello_only_reads(void **state) {
    (void)state;
    start(SSD1306);
    script_begin(script, (struct job){.kind = JOB_HELLO});
    script_sends(script, "");
    assert_int_equal(script_hears(script, "43"), VERDICT_OK);
    script_ends(script);
}

static void test_the_modes_fit_the_glass(void **state) {
    (void)state;
    start(SSD1306 "height = 32");
    script_draw(script);
    sends("00 " RESYNC "FD 12 2E D9 F1 D5 80 DB 30 8D 14 A8 1F D3 00 40 DA 02 20 02 A1 C8 A4 A6");
    draw_rest_starts_with(BYTES(0x00, 0xB0, 0x00, 0x10, 0x40));
}

static void test_on_spi_a_pin_tells_commands_from_data(void **state) {
    (void)state;
    start(SH1106_ON_SPI);
    script_draw(script);
    sends(RESYNC "EE AD 8B D9 22 D5 80 DB 30 8D 14 A8 3F D3 00 40 DA 12 20 02 A1 C8 A4 A6");
    finish("");
    bitmap_set(&dots, 30, 63, true);
    script_draw(script);
    sends("B7 00 12 | 80");
    assert_int_equal(script->dialog.exchange.legs[0].low_outputs, 1);
    assert_int_equal(script->dialog.exchange.legs[1].low_outputs, 0);
    script_ends(script);
}

static void test_short_gaps_are_written_and_long_ones_jumped(void **state) {
    (void)state;
    start(SSD1306 "width = 72\nheight = 40");
    draw();
    bitmap_set(&dots, 0, 8, true);
    bitmap_set(&dots, 13, 9, true);
    bitmap_set(&dots, 27, 15, true);
    script_draw(script);
    sends("00 B1 0C 11 | 40 01 00 00 00 00 00 00 00 00 00 00 00 00 02 | 00 B1 07 13 | 40 80");
    script_ends(script);
    assert_int_equal(draw(), 0);
}

static void test_writes_share_an_exchange_as_far_as_it_has_legs(void **state) {
    (void)state;
    start(SSD1306);
    draw();
    assert_int_equal(script->dialog.step, 4); /* the modes, all dots, the light, the status */
    for (int write = 0; write <= MAX_LEGS / 2; write++)
        bitmap_set(&dots, write % 4 * 20, write / 4 * 8, true);
    assert_int_equal(draw(), (MAX_LEGS / 2 + 1) * 6);
    assert_int_equal(script->dialog.step, 2);
}

static void test_dark_is_off_and_waking_sends_everything(void **state) {
    (void)state;
    start(SSD1306);
    size_t everything = draw();
    script->settings.brightness = 50;
    script_draw(script);
    sends("00 81 80 AF");
    script_ends(script);
    script->settings.brightness = 0;
    script_draw(script);
    sends("00 81 00 AE");
    script_ends(script);
    assert_int_equal(check("43"), VERDICT_OK);
    script->settings.brightness = 1;
    assert_int_equal(draw(), everything);
}

static void test_a_status_of_off_is_a_power_cut(void **state) {
    (void)state;
    start(SSD1306);
    draw();
    assert_int_equal(check("03"), VERDICT_OK);
    assert_int_equal(check("43"), VERDICT_LOST);
}

static void test_a_status_that_never_said_lit_is_not_believed(void **state) {
    (void)state;
    start(SSD1306);
    script_draw(script);
    finish("FF");
    assert_contains(script->dialog.report.warning, "healed only by `refresh`");
    assert_int_equal(check("FF"), VERDICT_OK);
}

static void test_a_wrong_config_is_explained(void **state) {
    static const char *const cases[][2] = {
        {SSD1306 "width = 96",
         "no glass is 96x64; choose from 128x64, 128x32, 64x48, 64x32, 72x40"},
        {SSD1306 "rotation = 45", "0, 90, 180, 270"},
        {SSD1306 "column_offset = 2", "set protocol = sh1106"},
        {SH1106_ON_SPI "column_offset = 5", "at most 4"},
        {SH1106_ON_SPI "baud = 8000000", "at most 2000000"},
        {SSD1306 "dc_gpio = 0:24", "only SPI"},
        {SSD1306 "reset_gpio = 25", "reset_gpio: must be CHIP:LINE"},
        {SSD1306 "address = 0x27", "0x3C"},
        {"protocol = ssd1306\nport = /dev/spidev0.0", "dc_gpio: missing"},
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct problem problem;
        AUTO_FREE char *text = must_format("[display d]\n%s\n", cases[i][0]);
        assert_null(config_parse(text, strlen(text), "test.conf", false, &problem));
        assert_contains(problem.message, cases[i][1]);
    }
}

#define CASE(test) cmocka_unit_test_teardown(test, stop)

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(test_the_hello_only_reads),
        CASE(test_the_modes_fit_the_glass),
        CASE(test_on_spi_a_pin_tells_commands_from_data),
        CASE(test_short_gaps_are_written_and_long_ones_jumped),
        CASE(test_writes_share_an_exchange_as_far_as_it_has_legs),
        CASE(test_dark_is_off_and_waking_sends_everything),
        CASE(test_a_status_of_off_is_a_power_cut),
        CASE(test_a_status_that_never_said_lit_is_not_believed),
        cmocka_unit_test(test_a_wrong_config_is_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
