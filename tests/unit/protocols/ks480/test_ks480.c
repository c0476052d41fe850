/* The KS480 adapter alone, in literal bytes. */
#include <stdlib.h>
#include <time.h>

#include "protocols/core/fonts/seven_segment.h"
#include "tests/support/script.h"
#include "tests/support/virtual_clock.h"

#define SMALL "protocol = ks480\nport = emulator\nglass = demo\n"
#define LONG_STATUS "04 00 1A 01 1F 06 08 00 00 CC"
#define SHORT_STATUS "04 00 1A 01 1F 08 00 00 C6 FF"

enum { SATURDAY_MORNING = 1769846400 }; /* 2026-01-31T08:00:00Z */

static struct script *script;

static int finish(void **state) {
    (void)state;
    script_free(script);
    return 0;
}

static void sends(const char *bytes) {
    script_sends(script, bytes);
    assert_int_equal(script_expires(script), VERDICT_OK);
}

static enum verdict check(const char *status) {
    script_begin(script, (struct job){.kind = JOB_CHECK});
    script_sends(script, "");
    return script_hears(script, status);
}

/* Accepts whatever the job sends, and answers each read with `status`. */
static void play_out(const char *status) {
    struct dialog *dialog = &script->dialog;
    dialog->now = clock_moment();
    for (dialog_begin_exchange(dialog); script->device.protocol->plan(script->device.state, dialog);
         dialog_begin_exchange(dialog))
        assert_int_equal(script_hears(script, dialog->exchange.expect ? status : ""), VERDICT_OK);
}

static void create(const char *section) {
    virtual_clock_set_wall(SATURDAY_MORNING);
    script = script_new(section);
}

static void start(const char *section, const char *status) {
    create(section);
    script_begin(script, (struct job){.kind = JOB_SETUP});
    play_out(status);
    script_draw(script);
    play_out(status);
}

static void write_text(const char *text) {
    for (size_t i = 0; text[i]; i++) {
        bool seven = script->device.capabilities.lines[0].kind == LINE_7SEG;
        script->frame.cells[i] =
            (struct cell){.glyph = text[i], .pattern = seven ? seven_segment_pattern(text[i]) : 0};
    }
}

#define DRAWS(...) draws((const char *const[]){__VA_ARGS__, NULL})
static void draws(const char *const *commands) {
    script_draw(script);
    for (; *commands; commands++)
        sends(*commands);
    script_ends(script);
}

static void test_start_up_loads_in_order(void **state) {
    (void)state;
    create(SMALL "line1 = bar 1 at 1 steps 3\nduty = 1/8\nbias = 1/5\nobjects = 3\n");
    script_begin(script, (struct job){.kind = JOB_SETUP});
    sends("20 0A 80 1A 01 1F 06 08 00 00 00 00 72");
    sends("2B 01 00 AC");
    sends("01 02 00 00 01 00 02 00 00 00 86");
    sends("02 03 00 03 00 88");
    sends("10 03 03 02 03 9B");
    play_out(LONG_STATUS);

    script_draw(script);
    sends("1B 03 00 00 00 9E");
    sends("2A 03 00 00 00 AD");
    sends("1D 03 00 00 03 A3");
    for (int half = 0; half < 2; half++) {
        dialog_begin_exchange(&script->dialog);
        assert_true(script->device.protocol->plan(script->device.state, &script->dialog));
        assert_memory_equal(script->dialog.exchange.bytes, ((uint8_t[]){0, 33, 32 * half, 0}), 4);
        script_expires(script);
    }
    sends("19 02 01 00 9C");
    sends("1F 01 01 A1");
    sends("1C 01 01 9E");
    script_ends(script);
}

static void test_a_status_read_clocks_in_ten_bytes(void **state) {
    (void)state;
    create("protocol = ks480\nport = emulator:spi\nglass = demo\n");
    script_begin(script, (struct job){.kind = JOB_HELLO});
    script_sends(script, "12");
    assert_int_equal(script->dialog.exchange.expect, 10);
    assert_true(script->dialog.exchange.ready_check);
    assert_in_range(script->dialog.exchange.patience, 1, SECOND);
    assert_int_equal(script_hears(script, "00 00 00 00 00 00 00 00 00 00"), VERDICT_LOST);
}

static void test_the_status_size_is_fixed_once_reads_agree(void **state) {
    (void)state;
    create(SMALL);
    for (int i = 0; i < 5; i++) /* fits both sizes */
        assert_int_equal(check("04 00 1A 01 1F 06 08 34 00 00"), VERDICT_OK);
    assert_int_equal(check(LONG_STATUS), VERDICT_OK);
    for (int i = 0; i < 3; i++)
        assert_int_equal(check(SHORT_STATUS), VERDICT_OK);
    assert_int_equal(check(LONG_STATUS), VERDICT_LOST);
}

static void test_the_short_status_has_keys_but_no_clock(void **state) {
    (void)state;
    start(SMALL, SHORT_STATUS);
    assert_false(script->device.capabilities.lines[0].marquee);
    assert_int_equal(check("04 11 00 00 00 00 00 00 95 FF"), VERDICT_OK);
    script_ends(script);
    assert_int_equal(script->dialog.report.key_count, 2);
    assert_int_equal(script->dialog.report.keys[0].key, 0);
    assert_int_equal(script->dialog.report.keys[1].key, 4);
}

static void test_a_clock_that_has_jumped_is_a_reset_and_keys_still_count(void **state) {
    (void)state;
    start(SMALL, LONG_STATUS);
    assert_int_equal(check("04 02 01 01 01 01 00 00 00 8A"), VERDICT_LOST);
    assert_contains(script->dialog.problem.message, "reset");
    assert_int_equal(script->dialog.report.key_count, 1);
}

static void test_a_chip_that_does_not_drive_the_bus_gets_time_to_reset(void **state) {
    (void)state;
    start(SMALL, LONG_STATUS);
    assert_int_equal(check("04 00 1A 01 1F 06 08 00 00 00"), VERDICT_LOST);
    assert_int_equal(script->dialog.exchange.pause, 0);
    assert_int_equal(check("FF FF FF FF FF FF FF FF FF FF"), VERDICT_LOST);
    assert_true(script->dialog.exchange.pause > SECOND);
}

static void test_the_chip_follows_local_time(void **state) {
    (void)state;
    start(SMALL, LONG_STATUS);
    virtual_clock_set_wall(1835481599); /* 2028-02-29T23:59:59Z */
    assert_int_equal(check(LONG_STATUS), VERDICT_OK);
    sends("20 0A 80 1C 02 1D 02 17 3B 3B 00 00 F4");
    script_ends(script);

    setenv("TZ", "CET-1", 1);
    tzset();
    assert_int_equal(check("04 00 1C 02 1D 02 17 3B 3B 4E"), VERDICT_OK);
    sends("20 0A 80 1C 03 01 03 00 3B 3B 00 00 C3");
    setenv("TZ", "UTC", 1);
    tzset();
}

static void test_objects_or_strings_whichever_is_shorter(void **state) {
    (void)state;
    start(SMALL "line1 = 14seg 36 at 2\n", LONG_STATUS);
    write_text("A");
    DRAWS("22 02 02 'A' E7");
    write_text("B     C");
    DRAWS("28 08 02 'B     C' D7");
    write_text("D     CE");
    DRAWS("22 02 02 'D' EA", "22 02 09 'E' F2");
    write_text("abcdefghijklmnopqrstuvwxyz0123456789");
    DRAWS("28 1F 02 'abcdefghijklmnopqrstuvwxyz0123' AE", "28 07 20 '456789' 16");
    DRAWS(NULL);
}

static void test_text_that_moves_by_one_is_shifted(void **state) {
    (void)state;
    start(SMALL "line1 = 16seg 10\n", LONG_STATUS);
    write_text("ABCDEFGHIJ");
    DRAWS("29 0B 00 'ABCDEFGHIJ' 6B");
    write_text("BCDEFGHIJK");
    DRAWS("24 02 00 0A B0", "23 02 09 'K' F9");
    write_text(" BCDEFGHIJ");
    DRAWS("25 02 00 0A B1");
}

static void test_text_never_yields_a_special_code(void **state) {
    (void)state;
    start(SMALL "line1 = 14seg 3\n", LONG_STATUS);
    write_text("\x01\x1F\x7F");
    DRAWS("28 04 00 3F 3F 3F 69");
}

static void test_digits_use_the_font_and_points_are_objects(void **state) {
    (void)state;
    start(SMALL "line1 = 7seg 3 reversed\npoints = line1:8:2\n", LONG_STATUS);
    write_text("1H3");
    script->frame.cells[0].point = true;
    DRAWS("26 04 00 '3H1' 56", "19 02 09 01 A5");
    script->frame.cells[2] = (struct cell){.pattern = SEGMENT_A | SEGMENT_C};
    DRAWS("15 03 00 05 00 9D");
}

static void test_a_segment_order_brings_our_own_letters(void **state) {
    (void)state;
    start(SMALL "line1 = 7seg 2\nsegment_order = gfedcba\n", LONG_STATUS);
    write_text("1H");
    DRAWS("18 02 00 '1' CB", "15 03 01 37 00 D0");
    assert_false(script->device.capabilities.lines[0].marquee);
}

static void test_bars_and_symbols(void **state) {
    (void)state;
    start(SMALL "line1 = bar 2\nsymbols = bell:40 battery:41:3\n", LONG_STATUS);
    script->frame.cells[0].pattern = 0xFFFF;
    script->frame.cells[1].pattern = 0x7;
    script->settings.switches[SWITCH_SYMBOLS].on = 2;
    DRAWS("27 03 00 10 03 BD", "19 02 29 03 C7");
    script->frame.cells[0].pattern = 0x8001;
    DRAWS("15 03 00 01 80 19");
}

static void test_blinking_stops_for_every_print(void **state) {
    (void)state;
    start(SMALL "line1 = 14seg 2\nsymbols = bell:2\n", LONG_STATUS);
    script->frame.blink = true;
    write_text("AB");
    DRAWS("28 03 00 'AB' 2E", "1D 03 00 40 02 E2");
    write_text("AC");
    DRAWS("1D 03 00 00 02 A2", "28 03 00 'AC' 2F", "1D 03 00 40 02 E2");
    script->frame.blink = false;
    DRAWS("1D 03 00 00 02 A2", "28 03 00 'AC' 2F");
}

static void test_a_symbol_blinks_by_itself_and_is_printed_again_afterwards(void **state) {
    (void)state;
    start(SMALL "line1 = 14seg 2\nsymbols = bell:2 lock:3\n", LONG_STATUS);
    struct switches *symbols = &script->settings.switches[SWITCH_SYMBOLS];
    symbols->on = symbols->blinking = 2;
    DRAWS("19 02 03 01 9F", "1D 03 03 40 01 E4");
    write_text("A");
    DRAWS("22 02 00 'A' E5");
    symbols->blinking = 0;
    DRAWS("1D 03 03 00 01 A4", "19 02 03 01 9F");
}

static void test_the_chip_scrolls_by_itself(void **state) {
    (void)state;
    start(SMALL "line1 = 14seg 2 at 4\n", LONG_STATUS);
    assert_true(script->device.capabilities.lines[0].marquee);
    script->frame.marquee = (struct marquee){.length = 4, .text = "Long"};
    DRAWS("03 04 'Long' 17", "2A 03 04 02 04 B7", "2A 03 04 02 04 B7");
    write_text("Lo");
    DRAWS(NULL);
    script->frame.marquee.length = 0;
    DRAWS("2A 03 00 00 00 AD", "28 03 04 'Lo' 6A");
}

static void test_settings(void **state) {
    (void)state;
    start(SMALL, LONG_STATUS);
    script->settings.contrast_given = true;
    DRAWS("1E 01 0F AE");
    script->settings.contrast = 100;
    script->settings.switches[SWITCH_LEDS].on = 0x11;
    DRAWS("1E 01 00 9F", "1C 01 23 C0");
    script->settings.power = false;
    script->settings.brightness = 0;
    DRAWS("1F 01 00 A0", "1C 01 22 BF");
}

static void beep(unsigned frequency, const char *command) {
    script_begin(script, (struct job){.kind = JOB_BEEP, .beep = {frequency, SECOND}});
    sends(command);
}

static void test_a_beep_sounds_until_it_is_turned_off(void **state) {
    (void)state;
    start(SMALL "buzzer = pin19\n", LONG_STATUS);
    beep(script->device.capabilities.beep_min, "1B 03 02 FE 00 9E");
    beep(script->device.capabilities.beep_max, "1B 03 02 00 00 A0");
    beep(2000, "1B 03 02 0B 00 AB");
    script_ends(script);
    script->settings.buzzing = true;
    DRAWS(NULL);
    script->settings.buzzing = false;
    DRAWS("1B 03 00 00 00 9E", "1B 03 00 00 00 9E");
}

static void test_every_command_of_the_manual_is_native(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"lcd_ram_write", "address=62 data=AA55", "00 03 3E AA 55 C0"},
        {"segment_table", "data=0102030405060708", "01 02 01 02 03 04 05 06 07 08 A7"},
        {"object_table", "data=0102", "02 02 01 02 87"},
        {"scroll_text", "text=Hi", "03 02 'Hi' 36"},
        {"lcd_config", "duty=1/6 bias=1/4 objects=128", "10 03 02 01 80 16"},
        {"read_status", "", ""},
        {"reset", "", "13 00 93"},
        {"lcd_write", "address=63 value=255", "14 02 3F FF D4"},
        {"object_write", "object=127 pattern=0x1234", "15 03 7F 34 12 5D"},
        {"set_segment", "segment=510", "16 02 FE 01 97"},
        {"clear_segment", "segment=3", "17 02 03 00 9C"},
        {"print_7seg", "object=1 code=15", "18 02 01 0F AA"},
        {"print_bar", "object=2 value=16", "19 02 02 10 AD"},
        {"buzz", "pins=pin18 divider=23 time=4", "1B 03 01 17 04 BA"},
        {"leds", "bits=63", "1C 01 3F DC"},
        {"attribute", "object=3 attribute=backward count=2", "1D 03 03 C0 02 65"},
        {"contrast", "level=15", "1E 01 0F AE"},
        {"lcd_power", "on=false", "1F 01 00 A0"},
        {"rtc",
         "event=on print_time=on year=24 month=2 day=29 weekday=4 hour=1 minute=2 second=3 "
         "date_object=7 time_object=122",
         "20 0A D0 18 02 1D 04 01 02 03 00 7A 35"},
        {"sleep", "mode=deep_sleep", "21 01 02 A4"},
        {"print_14seg", "object=4 code=65", "22 02 04 41 E9"},
        {"print_16seg", "object=5 code=31", "23 02 05 1F C9"},
        {"shift_left", "object=6 count=3", "24 02 06 03 AF"},
        {"shift_right", "object=6 count=3", "25 02 06 03 B0"},
        {"print_7seg_string", "object=7 codes=0A10", "26 03 07 0A 10 CA"},
        {"print_bar_string", "object=8 values=0010", "27 03 08 00 10 C2"},
        {"print_14seg_string", "object=9 text=ab", "28 03 09 'ab' 77"},
        {"print_16seg_string", "object=10 text=c", "29 02 0A 'c' 18"},
        {"scroll", "object=0 count=12 length=255", "2A 03 00 0C FF B8"},
        {"test_leds", "on=true", "2B 01 FF AB"},
    };
    create(SMALL);
    assert_int_equal(COUNT_OF(cases), 30);
    assert_null(script->device.protocol->natives[COUNT_OF(cases)].name);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        script_native(script, cases[i][0], cases[i][1]);
        script_sends(script, cases[i][2]);
        assert_int_equal(script_hears(script, *cases[i][2] ? "" : LONG_STATUS), VERDICT_OK);
        script_ends(script);
    }
}

#define TEST(name) cmocka_unit_test_teardown(name, finish)

int main(void) {
    setenv("TZ", "UTC", 1);
    const struct CMUnitTest tests[] = {
        TEST(test_start_up_loads_in_order),
        TEST(test_a_status_read_clocks_in_ten_bytes),
        TEST(test_the_status_size_is_fixed_once_reads_agree),
        TEST(test_the_short_status_has_keys_but_no_clock),
        TEST(test_a_clock_that_has_jumped_is_a_reset_and_keys_still_count),
        TEST(test_a_chip_that_does_not_drive_the_bus_gets_time_to_reset),
        TEST(test_the_chip_follows_local_time),
        TEST(test_objects_or_strings_whichever_is_shorter),
        TEST(test_text_that_moves_by_one_is_shifted),
        TEST(test_text_never_yields_a_special_code),
        TEST(test_digits_use_the_font_and_points_are_objects),
        TEST(test_a_segment_order_brings_our_own_letters),
        TEST(test_bars_and_symbols),
        TEST(test_blinking_stops_for_every_print),
        TEST(test_a_symbol_blinks_by_itself_and_is_printed_again_afterwards),
        TEST(test_the_chip_scrolls_by_itself),
        TEST(test_settings),
        TEST(test_a_beep_sounds_until_it_is_turned_off),
        TEST(test_every_command_of_the_manual_is_native),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
