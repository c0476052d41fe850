/* The Super LCD adapter alone, byte by byte. */
#include "tests/support/script.h"

#define SECTION "protocol = superlcd\nport = emulator\n"
#define ACK "FF 04 06 F7"
#define NAK "FF 04 15 E8"
#define READ_PINS "FF 04 0A F3"
#define PINS_LOW "FF 05 0A 00 F2"
#define READ_TEMP "FF 04 0E EF"

static struct script *script;

static int finish(void **state) {
    (void)state;
    script_free(script);
    script = NULL;
    return 0;
}

static void converse(const char *sent, const char *answer) {
    script_sends(script, sent);
    assert_int_equal(script_hears(script, answer), VERDICT_OK);
}

/* With a blank screen that has been confirmed. */
static void start_drawn(const char *section) {
    script = script_new(section);
    script_draw(script);
    converse("FF 04 00 FD", ACK);
    converse("81 " READ_PINS, PINS_LOW);
    converse("FF 05 0D 01 EE", ACK);
    converse("FF 05 08 FF F5", ACK);
    script_ends(script);
}

static void text_put(unsigned cell, const char *text) {
    while (*text)
        script->frame.cells[cell++].glyph = (uint8_t)*text++;
}

static void assert_draws(const char *sent) {
    script_draw(script);
    converse(sent, PINS_LOW);
    script_ends(script);
}

static unsigned read_begin(const char *name) {
    unsigned sensor = (unsigned)capabilities_find_sensor(&script->device.capabilities, name);
    script_begin(script, (struct job){.kind = JOB_READ, .sensor = sensor});
    return sensor;
}

static void assert_reads(const char *name, const char *sent, const char *answer, double value) {
    unsigned sensor = read_begin(name);
    converse(sent, answer);
    script_ends(script);
    assert_true(script->dialog.report.sensors >> sensor & 1);
    assert_float_equal(script->dialog.report.readings[sensor], value, 0.0005);
}

static double data_number(const char *name) {
    const struct field *field = fields_find(&script->dialog.data, name);
    assert_non_null(field);
    return field->number;
}

static void test_commands_have_the_packets_of_the_manual(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"text_mode", "", "FF 04 00 FD"},
        {"store_mode", "mode=graph_mode1 channel_a=0 suffix_a=percent channel_b=1 suffix_b=channel",
         "FF 09 07 01 00 01 01 02 EC"},
        {"set_dig_direction", "inputs=0xFC", "FF 05 08 FC F8"},
        {"set_dig_value", "value=0xFC", "FF 05 09 FC F7"},
        {"backlight", "on=true", "FF 05 0D 01 EE"},
        {"store_peak", "delay=15 trailer=true", "FF 05 11 8F 5C"},
        /* The manual's 6E breaks its own checksum rule. */
        {"set_peak", "delay=15 trailer=true", "FF 05 10 8F 5D"},
        /* Those for which it gives only the format. */
        {"store_mode", "mode=text_mode", "FF 05 07 00 F5"},
        {"graph_mode1", "channel_a=8 channel_b=9 suffix_b=none", "FF 08 01 08 00 09 03 E4"},
        {"graph_mode2", "channel_a=1 channel_b=9 channel_c=3", "FF 0A 02 01 00 09 00 03 00 E8"},
        {"graph_mode3", "channel_a=9 channel_b=2 channel_c=3", "FF 0A 03 09 00 02 00 03 00 E6"},
        {"graph_mode4", "channel_a=1 channel_b=2 channel_c=3 channel_d=4 suffix_d=percent",
         "FF 0C 04 01 00 02 00 03 00 04 01 E6"},
        {"mixed_mode1", "channel_a=7", "FF 06 05 07 00 EF"},
        {"mixed_mode2", "channel_a=7 channel_b=6", "FF 08 06 07 00 06 00 E6"},
    };
    script = script_new(SECTION);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        script_native(script, cases[i][0], cases[i][1]);
        converse(cases[i][2], ACK);
        script_ends(script);
    }
}

static void test_native_answers_are_decoded(void **state) {
    (void)state;
    static const struct {
        const char *name, *arguments, *sent, *answer;
        double value;
    } cases[] = {
        {"read_dig_value", "", READ_PINS, "FF 05 0A 01 F1", 1},
        {"read_temp", "", READ_TEMP, "FF 06 0E 00 32 BB", 25},
        {"read_filtered_analog", "channel=2", "FF 05 0B 02 EF", "FF 07 0B 02 03 FF EB", 5},
        {"read_raw_analog", "channel=7", "FF 05 0C 07 E9", "FF 07 0C 07 02 00 E5", 2.502},
        {"read_peak", "channel=0", "FF 05 0F 00 ED", "FF 07 0F 00 00 01 EA", 0.005},
    };
    script = script_new(SECTION);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        script_native(script, cases[i].name, cases[i].arguments);
        converse(cases[i].sent, cases[i].answer);
        assert_float_equal(data_number("value"), cases[i].value, 1e-6);
    }
    assert_int_equal(data_number("raw"), 1);
}

static void test_sensors_follow_the_tables_of_the_manual(void **state) {
    (void)state;
    script = script_new(SECTION);
    assert_reads("temperature", READ_TEMP, "FF 06 0E 00 C8 25", 100);
    assert_reads("temperature", READ_TEMP, "FF 06 0E 00 01 EC", 0.5);
    assert_reads("temperature", READ_TEMP, "FF 06 0E 00 00 ED", 0);
    assert_reads("temperature", READ_TEMP, "FF 06 0E FF FF EF", -0.5);
    assert_reads("temperature", READ_TEMP, "FF 06 0E FF CE 20", -25);
    assert_reads("temperature", READ_TEMP, "FF 06 0E FF 92 5C", -55);
    assert_reads("analog3", "FF 05 0B 03 EE", "FF 07 0B 03 00 FF ED", 1.246);
    assert_reads("peak7", "FF 05 0F 07 E6", "FF 07 0F 07 03 FF E2", 5);
    assert_reads("pin6", READ_PINS, "FF 05 0A 40 B2", 1);
    assert_reads("pin5", READ_PINS, "FF 05 0A DF 13", 0);
}

static void test_an_answer_is_found_behind_a_bad_packet(void **state) {
    (void)state;
    script = script_new(SECTION);
    assert_reads("temperature", READ_TEMP, "FF 06 0E FF 06 0E FF FF EF", -0.5);
    assert_reads("pin0", READ_PINS, "FF 07 0B FF 05 0A 01 F1", 1);

    read_begin("temperature");
    script_sends(script, READ_TEMP);
    assert_int_equal(script_hears(script, "FF 06 0E FF"), VERDICT_WAIT);
    assert_int_equal(script_hears(script, "FF EF"), VERDICT_OK);
}

static void test_a_wrong_answer_is_never_a_reading(void **state) {
    (void)state;
    static const struct {
        const char *sensor, *sent, *answer;
        enum verdict verdict;
    } cases[] = {
        {"analog1", "FF 05 0B 01 F0", "FF 07 0B 02 00 10 DD", VERDICT_LOST},
        {"analog1", "FF 05 0B 01 F0", "FF 07 0C 01 00 10 DD", VERDICT_LOST},
        {"analog1", "FF 05 0B 01 F0", ACK, VERDICT_LOST},
        {"analog1", "FF 05 0B 01 F0", NAK, VERDICT_LOST},
        {"analog1", "FF 05 0B 01 F0", "FF 07 0B 01 04 00 EA", VERDICT_REFUSED},
        {"temperature", READ_TEMP, "FF 06 0E 01 00 EC", VERDICT_REFUSED},
        {"temperature", READ_TEMP, "FF 06 0E 00 33 BB", VERDICT_WAIT},
    };
    script = script_new(SECTION);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        read_begin(cases[i].sensor);
        script_sends(script, cases[i].sent);
        assert_int_equal(script_hears(script, cases[i].answer), cases[i].verdict);
        assert_int_equal(script->dialog.report.sensors, 0);
    }
    assert_int_equal(script_expires(script), VERDICT_LOST);
}

static void test_text_takes_the_fewest_bytes(void **state) {
    (void)state;
    start_drawn(SECTION);
    text_put(0, "Kitchen temperature:");
    text_put(20, "21.5 and rising");
    assert_draws("80 00 'Kitchen temperature:21.5 and rising' " READ_PINS);
    assert_true(script->dialog.report.checked);

    text_put(23, "6");
    assert_draws("80 17 '6' " READ_PINS);
    text_put(0, "kitC");
    text_put(8, "T");
    assert_draws("80 00 'kitC' 80 08 'T' " READ_PINS);

    frame_clear(&script->frame);
    text_put(1, "Hi");
    assert_draws("81 ' Hi' " READ_PINS);
    script_draw(script);
    script_ends(script);
}

static void test_line_2_starts_where_the_config_says(void **state) {
    (void)state;
    start_drawn(SECTION "columns = 16\nline2_address = 64\n");
    text_put(17, "x");
    assert_draws("80 41 'x' " READ_PINS);
}

static void test_a_repaint_sends_everything_without_clearing(void **state) {
    (void)state;
    start_drawn(SECTION "columns = 8\n");
    script_begin(script,
                 (struct job){JOB_DRAW, &script->frame, &script->settings, .repaint = true});
    converse("FF 04 00 FD", ACK);
    converse("80 0F ' ' 80 00 '               ' " READ_PINS, PINS_LOW);
    converse("FF 05 0D 01 EE", ACK);
    converse("FF 05 08 FF F5", ACK);
    script_ends(script);
}

static void test_no_glyph_becomes_a_command(void **state) {
    (void)state;
    start_drawn(SECTION);
    static const uint16_t lacking[] = {0x0A, '\\', '~', 0x7F, 0x80, 0x81, 0xFF};
    for (size_t i = 0; i < COUNT_OF(lacking); i++) {
        assert_int_equal(device_glyph(&script->device, 0, lacking[i]), GLYPH_NONE);
        script->frame.cells[i].glyph = lacking[i];
    }
    script->frame.cells[COUNT_OF(lacking)].glyph = u'→';
    assert_draws("80 00 3F 3F 3F 3F 3F 3F 3F 7E " READ_PINS);
}

static void test_outputs_get_their_level_before_and_after_their_direction(void **state) {
    (void)state;
    start_drawn(SECTION "keys = pin1:low\n");
    assert_int_equal(capabilities_find_switch(&script->device.capabilities, SWITCH_OUTPUTS, "1"),
                     -1);
    script->settings.switches[SWITCH_OUTPUTS] = (struct switches){.named = 3, .on = 2};
    script_draw(script);
    converse("FF 05 09 04 EF", ACK);
    converse("FF 05 08 FA FA", ACK);
    converse("FF 05 09 04 EF", ACK);
    script_ends(script);

    script_begin(script, (struct job){.kind = JOB_CHECK});
    script_sends(script, READ_PINS);
    assert_int_equal(script_hears(script, PINS_LOW), VERDICT_LOST);
    assert_contains(script->dialog.problem.message, "restarted");
}

static void test_a_key_that_is_down_from_the_start_is_no_event(void **state) {
    (void)state;
    script = script_new(SECTION "keys = pin0:low\n");
    static const char *const answers[] = {PINS_LOW, "FF 05 0A 01 F1", PINS_LOW};
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        assert_int_equal(script->dialog.report.key_count, 0);
        script_begin(script, (struct job){.kind = JOB_CHECK});
        converse(READ_PINS, answers[i]);
    }
    assert_int_equal(script->dialog.report.key_count, 1);
    assert_true(script->dialog.report.keys[0].down);
}

static void test_one_miss_is_a_fault_and_not_a_missing_part(void **state) {
    (void)state;
    script = script_new(SECTION);
    unsigned sensor = read_begin("temperature");
    converse(READ_TEMP, NAK);
    converse(READ_PINS, PINS_LOW);
    script_sends(script, READ_TEMP);
    assert_int_equal(script_hears(script, "FF 06 0E 00 32 BB"), VERDICT_LOST);

    read_begin("temperature");
    script_sends(script, READ_TEMP);
    assert_int_equal(script_expires(script), VERDICT_OK);
    script_sends(script, READ_PINS);
    assert_int_equal(script_expires(script), VERDICT_WAIT);
    assert_false(script->device.capabilities.sensors[sensor].absent);
}

static void test_unasked_bytes_are_a_reason_to_restore(void **state) {
    (void)state;
    script = script_new(SECTION);
    assert_int_equal(script_overhears(script, NAK), VERDICT_LOST);
}

static void test_bad_options_are_explained(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"keys=pin8:low", "\"pin8:low\" is not a pin from pin0 to pin7"},
        {"keys=pin1", "such as pin0:low"},
        {"keys=pin", "such as pin0:low"},
        {"keys=pin1:low,PIN1:HIGH", "pin1 is given twice"},
        {"line2_address=19", "it must be 20 or more"},
        {"outputs=2,8", "\"8\" is not a pin from 0 to 7"},
        {"outputs=25", "\"25\" is not a pin"},
        {"outputs=pin", "\"pin\" is not a pin"},
        {"outputs=3 keys=pin3:low", "pin 3 has a button"},
    };
    script = script_new(SECTION);
    const struct protocol *protocol = script->device.protocol;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct setup setup = {.options = values_new(protocol->options)};
        struct problem problem;
        struct device device;
        assert_true(
            values_set_list(protocol->options, setup.options, "option", cases[i][0], &problem));
        assert_false(device_init(&device, protocol, &setup, &problem));
        assert_contains(problem.message, cases[i][1]);
        values_free(protocol->options, setup.options);
    }
}

static void test_the_last_cell_is_blanked_first_and_without_a_flicker(void **state) {
    (void)state;
    start_drawn(SECTION "columns = 8\n");
    text_put(14, "ab");
    assert_draws("80 0E 'ab' " READ_PINS);
    text_put(14, "b ");
    assert_draws("80 0F ' ' 80 00 '              b' " READ_PINS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(test_commands_have_the_packets_of_the_manual, finish),
        cmocka_unit_test_teardown(test_native_answers_are_decoded, finish),
        cmocka_unit_test_teardown(test_sensors_follow_the_tables_of_the_manual, finish),
        cmocka_unit_test_teardown(test_an_answer_is_found_behind_a_bad_packet, finish),
        cmocka_unit_test_teardown(test_a_wrong_answer_is_never_a_reading, finish),
        cmocka_unit_test_teardown(test_text_takes_the_fewest_bytes, finish),
        cmocka_unit_test_teardown(test_line_2_starts_where_the_config_says, finish),
        cmocka_unit_test_teardown(test_a_repaint_sends_everything_without_clearing, finish),
        cmocka_unit_test_teardown(test_no_glyph_becomes_a_command, finish),
        cmocka_unit_test_teardown(test_outputs_get_their_level_before_and_after_their_direction,
                                  finish),
        cmocka_unit_test_teardown(test_a_key_that_is_down_from_the_start_is_no_event, finish),
        cmocka_unit_test_teardown(test_one_miss_is_a_fault_and_not_a_missing_part, finish),
        cmocka_unit_test_teardown(test_unasked_bytes_are_a_reason_to_restore, finish),
        cmocka_unit_test_teardown(test_bad_options_are_explained, finish),
        cmocka_unit_test_teardown(test_the_last_cell_is_blanked_first_and_without_a_flicker,
                                  finish),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
