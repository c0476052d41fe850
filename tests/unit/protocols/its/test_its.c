/* The ITS adapter alone, in literal bytes. */
#include "daemon/config/config.h"
#include "protocols/core/fonts/seven_segment.h"
#include "protocols/its/packets.h"
#include "tests/support/script.h"

#include <stdio.h>

#define DCA "protocol = dca2x16\nport = emulator\n"
#define SLAVE "protocol = mca2x16\nport = emulator\naddress = 3\n"
#define KNOWN "segment_order = pgfedcba\n"

static int finish(void **state) {
    if (*state)
        script_free(*state);
    return 0;
}

static struct script *start(void **state, const char *section) {
    finish(state);
    return *state = script_new(section);
}

static void talk(struct script *script, const char *command, const char *answer) {
    script_sends(script, command);
    assert_int_equal(script_hears(script, answer), VERDICT_OK);
}

static void send_string(struct script *script, const char *string) {
    script_sends(script, string);
    assert_int_equal(script->dialog.exchange.expect, 0);
    assert_int_equal(script->dialog.exchange.wait, 53 * MSEC);
    assert_int_equal(script_expires(script), VERDICT_OK);
}

static void begin(struct script *script, enum job_kind kind) {
    script_begin(script, (struct job){.kind = kind});
}

static void hello(struct script *script, bool slave) {
    begin(script, JOB_HELLO);
    if (slave)
        talk(script, "1B 3A 03", "03");
    talk(script, "1B 39 21", "21");
    talk(script, "1B 30", "'t'");
    script_ends(script);
}

static void find_no_buffer(struct script *script) {
    begin(script, JOB_SETUP);
    for (unsigned address = 19; address < 160; address += 20) {
        char command[16];
        snprintf(command, sizeof command, "1B 40 %02X", address);
        talk(script, command, command + strlen("1B 40"));
    }
}

/* Online and blank. */
static struct script *start_drawn(void **state, const char *section) {
    struct script *script = start(state, section);
    hello(script, strstr(section, "address"));
    find_no_buffer(script);
    script_ends(script);
    script_draw(script);
    talk(script, "1B 32 00", "'D'");
    talk(script, "1B 31 62", "62");
    script_ends(script);
    return script;
}

static void digit_put(struct script *script, unsigned cell, char glyph, bool point) {
    script->frame.cells[cell] = (struct cell){seven_segment_pattern(glyph), glyph, .point = point};
}

static void assert_bad_config(const char *lines, const char *message) {
    AUTO_FREE char *text = must_format("[display test]\n" DCA "%s", lines);
    struct problem problem;
    assert_null(config_parse(text, strlen(text), "test.conf", false, &problem));
    assert_contains(problem.message, message);
}

static void test_impossible_lines_are_refused(void **state) {
    (void)state;
    assert_bad_config("line2 = 7seg 4", "line1 is missing");
    assert_bad_config("line1 = 7seg 4 at 157", "addresses 157 to 160");
    assert_bad_config("line1 = 17seg 71", "addresses 0 to 169");
    assert_bad_config("line1 = 14seg 4 at 5", "multiple of 10");
    assert_bad_config("line1 = 14seg 4\nline2 = 16seg 4 bank 1", "line1 uses it");
    assert_bad_config("line1 = 17seg 10\nline2 = bar 1 at 29 bank 1", "overlap line1's, 0 to 29");
    assert_bad_config("line1 = raw 1 at 15\nline2 = 14seg 1 at 0 bank 1", "overlap line1's");
    assert_bad_config("line1 = raw 1\nline2 = raw 1\nline3 = raw 1", "line3: say which bank");
    assert_bad_config("line1 = bar 1 steps 9", "at most 8 steps");
    assert_bad_config("line1 = 7seg 4 steps 5", "only bar, matrix and raw lines have steps");
    assert_bad_config("line1 = 14seg 4 steps 5", "only bar, matrix and raw lines have steps");
    assert_bad_config("segment_order = abcdefgg", "each once");
    assert_bad_config("segment_order = abcdefgp upside", "each once");
}

static void test_status_has_three_answers(void **state) {
    const char *answers[] = {"21", "'DONE'"};
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        begin(start(state, DCA), JOB_HELLO);
        talk(*state, "1B 39 21", answers[i]);
    }
    begin(start(state, DCA), JOB_HELLO);
    script_sends(*state, "1B 39 21");
    assert_int_equal(script_hears(*state, "'D'"), VERDICT_WAIT);
    assert_int_equal(script_expires(*state), VERDICT_OK);

    begin(start(state, DCA), JOB_HELLO);
    script_sends(*state, "1B 39 21");
    assert_int_equal(script_hears(*state, "'D'"), VERDICT_WAIT);
    assert_int_equal(script_hears(*state, "'CA2X16'"), VERDICT_LOST);
    assert_contains(((struct script *)*state)->dialog.problem.message, "restarted");
}

static void teach(struct script *script, const char *read_back) {
    talk(script, "1B 40 96", "96");
    send_string(script, "11 00 01 02 03 04 05 07 01 10");
    talk(script, "1B 36 96 09", read_back);
}

static void test_the_segment_order_is_learnt_unseen_and_kept(void **state) {
    struct script *script = start(state, DCA "line1 = 7seg 3");
    hello(script, false);
    find_no_buffer(script);
    teach(script, "FF C0 F9 A4 B0 99 92 F9 79"); /* the 7 is damaged */
    teach(script, "FF C0 F9 A4 B0 99 92 F8 79");
    script_ends(script);
    script_draw(script);
    talk(script, "1B 32 FF", "'D'");
    talk(script, "1B 31 62", "62");

    script->device.protocol->forget(script->device.state);
    hello(script, false);
    find_no_buffer(script);
    script_ends(script);
    digit_put(script, 0, '-', false);
    digit_put(script, 1, '5', true);
    digit_put(script, 2, '2', false);
    script_draw(script);
    talk(script, "1B 33 00 BF", "BF");
    talk(script, "1B 33 01 12", "12");
    talk(script, "1B 33 02 A4", "A4");
    talk(script, "1B 31 62", "62");
    script_ends(script);
}

static void test_a_full_bank_learns_in_the_dark(void **state) {
    struct script *script = start(state, DCA "line1 = matrix 160");
    hello(script, false);
    find_no_buffer(script);
    talk(script, "1B 31 00", "00");
    script_sends(script, "1B 40 00");
}

static void test_the_manuals_character_buffer(void **state) {
    struct script *script = start(state, DCA "line1 = 14seg 10 at 10");
    hello(script, false);
    begin(script, JOB_SETUP);
    talk(script, "1B 41", "00 00 00");
    assert_true(script->dialog.exchange.wait > 500 * MSEC);
    script_sends(script, "");
    assert_int_equal(script_expires(script), VERDICT_OK); /* no banner */
    talk(script, "1B 39 21", "21");
    script_sends(script, "1B 41 11 01");
    assert_int_equal(script_hears(script, "0A 1D 01 'DCA2X16'"), VERDICT_WAIT);
    assert_int_equal(script_expires(script), VERDICT_OK);
    talk(script, "1B 39 21", "21");
    talk(script, "1B 42 00", "'W'");
    talk(script, "1B 42 00", "'W'");
    talk(script, "1B 42 01", "'W'");
    talk(script, "1B 42 01", "'W'");
    talk(script, "1B 42 14", "'W'");
    talk(script, "1B 42 14", "'W'");
    script_ends(script);

    script->frame.cells[0] = (struct cell){.glyph = 'A', .point = true};
    script->frame.cells[1] = (struct cell){.glyph = '.'};
    script->frame.cells[2] = (struct cell){.glyph = ITS_ESCAPE};
    script_draw(script);
    talk(script, "1B 42 0A", "0A");
    send_string(script, "'A. .        '");
}

static void test_a_banner_of_another_form_ends_with_silence(void **state) {
    struct script *script = start_drawn(state, DCA KNOWN);
    script_native(script, "restart", "");
    script_sends(script, "1B 3D");
    assert_int_equal(script_expires(script), VERDICT_OK);
    const char *stretches[] = {"", "'MCA2'", "'X16-USB' 0D 0A", ""};
    for (size_t i = 0; i < COUNT_OF(stretches); i++) {
        script_sends(script, "");
        assert_int_equal(script_hears(script, stretches[i]), VERDICT_WAIT);
        assert_int_equal(script_expires(script), VERDICT_OK);
    }
    script_ends(script);
}

static void test_a_buffer_that_does_not_last_is_not_defined_for_ever(void **state) {
    struct script *script = start(state, DCA "line1 = 14seg 10");
    for (unsigned attempt = 0; attempt < 4; attempt++) {
        script->device.protocol->forget(script->device.state);
        hello(script, false);
        begin(script, JOB_SETUP);
        script_sends(script, "1B 41");
        assert_int_equal(script_hears(script, "00 00 00"),
                         attempt < 3 ? VERDICT_OK : VERDICT_REFUSED);
    }
    assert_contains(script->dialog.problem.message, "did not keep it");
}

static void test_echoes_that_look_like_errors_are_success(void **state) {
    struct script *script = start_drawn(state, DCA KNOWN "line1 = raw 2");
    script->frame.cells[1].pattern = 0x41;
    script->settings.brightness = 89;
    script_draw(script);
    talk(script, "1B 31 57", "'W'");
    talk(script, "1B 33 01 41", "'A'");
    script_ends(script);
}

static void test_damage_is_followed_by_enough_silence(void **state) {
    struct script *script = start_drawn(state, DCA KNOWN);
    digit_put(script, 0, '1', false);
    script_draw(script);
    script_sends(script, "1B 33 00 06");
    assert_int_equal(script_hears(script, "'A'"), VERDICT_LOST);
    assert_contains(script->dialog.problem.message, "ADDRESS IS OUT OF RANGE");
    assert_true(script->dialog.exchange.pause > 50 * MSEC);
    script_sends(script, "1B 33 00 06");
    assert_int_equal(script_expires(script), VERDICT_WAIT);
    assert_true(script->dialog.exchange.pause > 500 * MSEC);
}

static void test_literal_errors_are_understood(void **state) {
    const char *endings[] = {"'VALUE'", "'VALUE!!!'", "'VALUE !!!'"};
    struct script *script = start_drawn(state, DCA KNOWN);
    script_native(script, "set_status", "literal=true");
    talk(script, "1B 39 A1", "'DONE'");
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        script_native(script, "set_pwm", "value=1");
        script_sends(script, "1B 31 01");
        assert_int_equal(script_hears(script, "'WRONG '"), VERDICT_WAIT);
        assert_int_equal(script_hears(script, endings[i]), VERDICT_WAIT);
        assert_int_equal(script_expires(script), VERDICT_REFUSED);
        assert_contains(script->dialog.problem.message, "WRONG VALUE");
    }
}

static void test_measurements_in_each_format(void **state) {
    (void)state;
    const struct {
        enum its_command command;
        uint8_t bytes[2];
        int numbers[3]; /* bcd, binary, decimal */
    } cases[] = {
        {ITS_INPUT_VOLTAGE, {0x12, 0x03}, {1203, 1803, 1803}},
        {ITS_SUPPLY_VOLTAGE, {0x04, 0x97}, {497, -1, -1}},
        {ITS_SUPPLY_VOLTAGE, {0x04, 0x5F}, {-1, 495, 495}},
        {ITS_LIGHT, {0x02, 0x34}, {234, 564, 252}},
        {ITS_LIGHT, {0x10, 0x23}, {1023, -1, -1}},
        {ITS_LIGHT, {0x10, 0x24}, {-1, -1, -1}},
        {ITS_LIGHT, {0x03, 0xFF}, {-1, 1023, -1}},
        {ITS_LIGHT, {0x0A, 0x17}, {-1, -1, 1023}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        for (int format = ITS_BCD; format <= ITS_DECIMAL; format++)
            assert_int_equal(its_measurement_decode(cases[i].command, format, cases[i].bytes),
                             cases[i].numbers[format]);
}

static void test_a_banner_is_no_reading(void **state) {
    struct script *script = start_drawn(state, DCA KNOWN);
    struct job job = {.kind = JOB_READ,
                      .sensor =
                          capabilities_find_sensor(&script->device.capabilities, "input_voltage")};
    script_begin(script, job);
    talk(script, "1B 37", "'DC'");
    script_sends(script, "1B 30");
    assert_int_equal(script_hears(script, "'A2X16'"), VERDICT_LOST);
    assert_int_equal(script->dialog.report.sensors, 0);

    script_begin(script, job);
    talk(script, "1B 37", "12 03");
    talk(script, "1B 30", "'t'");
    assert_float_equal(script->dialog.report.readings[job.sensor], 12.03, 0.001);
}

static void test_a_slave_is_selected_and_read_back_after_an_interruption(void **state) {
    struct script *script = start_drawn(state, SLAVE KNOWN);
    script_draw(script);
    script->dialog.interrupted = true;
    script_ends(script);

    digit_put(script, 2, '1', false);
    script_draw(script);
    talk(script, "1B 3A 03", "03");
    talk(script, "1B 39 21", "21"); /* nothing is lit that could be read back */
    talk(script, "1B 31 62", "62");
    talk(script, "1B 33 02 06", "06");
    script_ends(script);

    digit_put(script, 2, '7', false);
    script_draw(script);
    script->dialog.interrupted = true;
    talk(script, "1B 3A 03", "03");
    script_sends(script, "1B 35 02");
    assert_int_equal(script_hears(script, "00"), VERDICT_LOST);
}

static void test_a_dead_slave_costs_one_short_exchange(void **state) {
    struct script *script = start(state, SLAVE);
    begin(script, JOB_HELLO);
    script_sends(script, "1B 3A 03");
    assert_int_equal(script_expires(script), VERDICT_WAIT);
    assert_true(script->dialog.exchange.wait + script->dialog.exchange.pause <= 2 * MSEC);
}

static void test_a_font_that_reads_back_wrong_is_an_error(void **state) {
    struct script *script = start_drawn(state, DCA KNOWN);
    char arguments[2 * ITS_FONT_SIZE + 8] = "data=1B3F", font[ITS_FONT_SIZE + 8] = "'\x1B?";
    memset(arguments + strlen(arguments), '5', 2 * (ITS_FONT_SIZE - 2));
    memset(font + strlen(font), 0x55, ITS_FONT_SIZE - 2);
    font[ITS_FONT_SIZE + 1] = '\'';
    script_native(script, "upload_font", arguments);
    talk(script, font, "'D'");
    script_sends(script, "1B 3E");
    font[1 + 700] = 0x54;
    assert_int_equal(script_hears(script, font), VERDICT_LOST);
    assert_contains(script->dialog.problem.message, "byte 700");
}

int main(void) {
#define TEST(name) cmocka_unit_test_teardown(name, finish)
    const struct CMUnitTest tests[] = {
        TEST(test_impossible_lines_are_refused),
        TEST(test_status_has_three_answers),
        TEST(test_the_segment_order_is_learnt_unseen_and_kept),
        TEST(test_a_full_bank_learns_in_the_dark),
        TEST(test_the_manuals_character_buffer),
        TEST(test_a_banner_of_another_form_ends_with_silence),
        TEST(test_a_buffer_that_does_not_last_is_not_defined_for_ever),
        TEST(test_echoes_that_look_like_errors_are_success),
        TEST(test_damage_is_followed_by_enough_silence),
        TEST(test_literal_errors_are_understood),
        TEST(test_measurements_in_each_format),
        TEST(test_a_banner_is_no_reading),
        TEST(test_a_slave_is_selected_and_read_back_after_an_interruption),
        TEST(test_a_dead_slave_costs_one_short_exchange),
        TEST(test_a_font_that_reads_back_wrong_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
