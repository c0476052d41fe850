/* The Crystalfontz adapter alone, byte by byte. */
#include <uchar.h>

#include "tests/support/script.h"

#define SECTION "protocol = crystalfontz\nport = emulator\n"
#define WRITTEN "5F 00 78 5F"
#define UP_PRESSED "80 01 01 71 C2"

static struct script *script;

static int finish(void **state) {
    (void)state;
    script_free(script);
    return 0;
}

static void converse(const char *sent, const char *answer) {
    script_sends(script, sent);
    assert_int_equal(script_hears(script, answer), VERDICT_OK);
}

static void start_blank(void) {
    script = script_new(SECTION);
    script_draw(script);
    converse("0C 01 00 B7 7A", "4C 00 81 E0");
    converse("06 00 97 5B", "46 00 F1 1D");
    converse("0E 01 64 2D EA", "4E 00 31 D3");
    script_ends(script);
}

static void begin_one_character(void) {
    start_blank();
    script->frame.cells[43].glyph = 'x';
    script_draw(script);
    script_sends(script, "1F 03 03 02 'x' 1D 17");
}

static void test_one_changed_character_is_one_packet(void **state) {
    (void)state;
    begin_one_character();
    assert_int_equal(script_hears(script, WRITTEN), VERDICT_OK);
    script_ends(script);
}

static void test_the_rom_is_not_ascii(void **state) {
    (void)state;
    static const char16_t text[] = u"$@[_ä°é";
    start_blank();
    for (size_t i = 0; text[i]; i++)
        script->frame.cells[i].glyph = text[i];
    script_draw(script);
    converse("1F 09 00 00 A2 A0 FA C4 7B 80 A5 1A 38", WRITTEN);
    script_ends(script);
}

static void test_settings_and_leds_are_sent_when_they_change(void **state) {
    (void)state;
    start_blank();
    script->settings = (struct settings){true, 30, true, 40, .contrast_given = true};
    script->settings.switches[SWITCH_LEDS] = (struct switches){.named = 0x81, .on = 0x80};
    script_draw(script);
    converse("0E 01 1E F0 36", "4E 00 31 D3");
    converse("0D 01 66 5B 26", "4D 00 59 F9");
    converse("22 02 0B 00 EB 1B", "62 00 A2 59");
    converse("22 02 06 64 B1 8E", "62 00 A2 59");
    script_ends(script);
}

static void test_reports_may_come_around_an_answer_and_in_pieces(void **state) {
    (void)state;

    begin_one_character();
    const struct report *report = &script->dialog.report;
    assert_int_equal(script_hears(script, UP_PRESSED " 5F"), VERDICT_WAIT);
    assert_int_equal(script_hears(script, &WRITTEN[3]), VERDICT_OK);
    assert_int_equal(script_overhears(script, "80 01 0C 94 19"), VERDICT_OK);
    assert_int_equal(report->key_count, 2);
    assert_true(report->keys[0].key == 0 && report->keys[0].down);
    assert_true(report->keys[1].key == 5 && !report->keys[1].down);
}

static void test_noise_that_looks_like_a_long_packet_delays_no_key(void **state) {
    (void)state;
    start_blank();
    script_overhears(script, "41 16 " UP_PRESSED);
    assert_int_equal(script->dialog.report.key_count, 1);
}

static void test_a_damaged_or_foreign_packet_is_no_answer_and_no_key(void **state) {
    (void)state;
    begin_one_character();
    assert_int_equal(script_hears(script, "5F 00 00 00 80 01 02 71 C2"), VERDICT_WAIT);
    assert_int_equal(script_hears(script, "46 00 F1 1D 80 01 00 F8 D3 80 01 0D 1D 08 80 00 8B 83"),
                     VERDICT_WAIT);
    assert_int_equal(script_expires(script), VERDICT_WAIT);
    assert_int_equal(script->dialog.report.key_count, 0);
}

static void test_a_report_inside_an_echo_is_only_data(void **state) {
    (void)state;
    start_blank();
    script_native(script, "ping", "data=80010171C2");
    script_sends(script, "00 05 80 01 01 71 C2 C7 58");
    assert_int_equal(script_hears(script, "40 05 " UP_PRESSED), VERDICT_WAIT);
    assert_int_equal(script->dialog.report.key_count, 0);
}

static void test_only_sound_temperatures_are_reported(void **state) {
    (void)state;
    start_blank();
    script_overhears(script,
                     "82 04 00 50 01 00 50 4D 82 04 00 00 7F 01 EE B5 82 04 01 50 01 01 62 40");
    assert_int_equal(script->dialog.report.sensors, 0);
    script_overhears(script, "82 04 00 5E FF 02 41 98");
    assert_float_equal(script->dialog.report.readings[0], -10.125, 0.001);
}

static void test_native_commands_are_packets_of_their_arguments(void **state) {
    (void)state;
    static const char *const cases[][4] = {
        {"reboot", "", "05 03 08 12 63 90 FD", "45 00 99 37"},
        {"reset_host", "", "05 03 0C 1C 61 F3 27", "45 00 99 37"},
        {"power_off_host", "", "05 03 03 0B 5F 50 6D", "45 00 99 37"},
        {"set_backlight", "level=10", "0E 01 0A 55 60", "4E 00 31 D3"},
        {"set_backlight", "level=10 keypad=0", "0E 02 0A 00 54 1A", "4E 00 31 D3"},
        {"send_to_controller", "register=control byte=12", "16 02 01 0C E9 12", "56 00 60 88"},
        {"set_baud", "baud=115200", "21 01 01 7A 97", "61 00 CA 73"},
        {"read_gpio", "pin=2", "23 01 02 59 10", "63 04 02 01 64 09 0D AD"},
    };
    start_blank();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        script_native(script, cases[i][0], cases[i][1]);
        converse(cases[i][2], cases[i][3]);
        script_ends(script);
    }
    assert_int_equal(fields_find(&script->dialog.data, "duty")->number, 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(test_one_changed_character_is_one_packet, finish),
        cmocka_unit_test_teardown(test_the_rom_is_not_ascii, finish),
        cmocka_unit_test_teardown(test_settings_and_leds_are_sent_when_they_change, finish),
        cmocka_unit_test_teardown(test_reports_may_come_around_an_answer_and_in_pieces, finish),
        cmocka_unit_test_teardown(test_noise_that_looks_like_a_long_packet_delays_no_key, finish),
        cmocka_unit_test_teardown(test_a_damaged_or_foreign_packet_is_no_answer_and_no_key, finish),
        cmocka_unit_test_teardown(test_a_report_inside_an_echo_is_only_data, finish),
        cmocka_unit_test_teardown(test_only_sound_temperatures_are_reported, finish),
        cmocka_unit_test_teardown(test_native_commands_are_packets_of_their_arguments, finish),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
