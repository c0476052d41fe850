/* The ITS emulator alone: it must be as unforgiving as the manual says the device is. */
#include "daemon/config/config.h"
#include "daemon/content/layout/reading.h"
#include "protocols/core/emulation/cable.h"
#include "tests/support/check.h"

#define DCA "protocol = dca2x16\n"

static struct config *config;
static struct cable *cable;
static struct emulator *emulator;

static void assert_answer(usec_t after, const void *bytes, size_t length) {
    uint8_t answer[MAX_HEARD];
    cable_advance(cable, cable_now(cable) + after);
    assert_int_equal(cable_read(cable, answer, sizeof answer), length);
    assert_memory_equal(answer, bytes, length);
}

/* Both are string literals. */
#define ASK(command, after, answer)                                                                \
    (cable_write(cable, (const uint8_t *)(command), sizeof(command) - 1),                          \
     assert_answer((after)*MSEC, answer, sizeof(answer) - 1))

static int finish(void **state) {
    (void)state;
    if (!config)
        return 0;
    cable_detach(cable, emulator);
    emulator_free(emulator);
    cable_free(cable);
    config_free(config);
    config = NULL;
    return 0;
}

static void start(const char *section, const char *banner) {
    finish(NULL);
    AUTO_FREE char *text = must_format("[display test]\nport = emulator\n%s", section);
    struct problem problem;
    config = config_parse(text, strlen(text), "test.conf", false, &problem);
    if (!config) {
        fail_msg("%s", problem.message);
        return;
    }
    const struct display_config *display = config->displays[0];
    cable = cable_new(&display->setup, false, 0);
    emulator = emulator_new(display->protocol, &display->setup, display->quirks);
    cable_attach(cable, emulator);
    assert_answer(SECOND, banner, strlen(banner));
}

static void assert_shows(unsigned line, const char *expected) {
    struct glass glass;
    char text[MAX_LINE_TEXT];
    emulator_look(emulator, &glass);
    frame_line_text(&emulator->capabilities, &glass.frame, line, text);
    assert_string_equal(text, expected);
}

static void test_the_manuals_examples(void **state) {
    (void)state;
    start(DCA "line1 = 7seg 4\nline2 = 14seg 10 at 10", "DCA2X16");
    ASK("\0339\x01", 10, "\x01");
    ASK("\x00\x02\x10\x03\x08", 60, "");
    assert_shows(0, "02.38");
    ASK("\033@\x00", 10, "\x00");
    ASK("\x00\x02\x11\x08", 60, "");
    assert_shows(0, "02 8");
    ASK("\0339\x02", 10, "\x02");
    ASK("\033A\x11\x01", 60, "\x0A\x1D\001DCA2X16");
    assert_shows(0, "");
    assert_int_equal(emulator->stores, 1);
    ASK("\0339\x02", 10, "\x02");
    ASK("A..B", 60, "");
    assert_shows(1, "A.B");
    assert_int_equal(emulator->lost_bytes, 0);
}

static void test_a_command_too_soon_after_a_string_is_lost(void **state) {
    (void)state;
    start(DCA, "DCA2X16");
    ASK("\x01", 44, "");
    ASK("\0330", 100, "");
    assert_contains(emulator->first_loss, "before the string had ended");
    ASK("\x01", 49, "");
    ASK("\0330", 100, "");
    ASK("\x01", 51, "");
    ASK("\0330", 10, "t");
}

static void test_it_is_deaf_while_it_measures(void **state) {
    (void)state;
    start(DCA, "DCA2X16");
    emulator_set_sensor(emulator,
                        capabilities_find_sensor(&emulator->capabilities, "input_voltage"), 12.03);
    ASK("\0337", 260, "");
    ASK("\0330", 20, "\x12\x03");
    assert_int_equal(emulator->lost_bytes, 2);
}

static void test_blocks_end_with_silence_or_with_the_bank(void **state) {
    (void)state;
    start(DCA, "DCA2X16");
    ASK("\0334\x9D\x01\x02", 54, "");
    ASK("", 4, "O");
    ASK("\0334\x9E\x03\x04", 8, "O");
    ASK("\0336\x9D\x03", 10, "\x01\x03\x04");
}

static void test_time_outs_and_errors(void **state) {
    (void)state;
    start(DCA "emulator = literal=true exclaims=true", "DCA2X16");
    ASK("\033", 500, "");
    ASK("", 40, "TIMEOUT ERROR");
    ASK("\0333\x01", 550, "PARAMETER MISSING");
    ASK("\0331", 500, "");
    ASK("", 40, "\x31");
    ASK("\0331\x63", 40, "WRONG VALUE !!!");
    ASK("\0335\xA0", 40, "ADDRESS IS OUT OF RANGE");
    ASK("\033:", 40, "WRONG COMMAND CODE");
    ASK("\033?short", 100, "INCORRECT VALUE");
    ASK("\0339\x00", 10, "\x00");
    ASK("\0333\x00\x01", 600, "");
    assert_int_equal(emulator->lost_bytes, 0);
    ASK("\033", 47, "");
    ASK("0", 10, "t");
    assert_int_equal(emulator->lost_bytes, 1);
}

static void test_the_mca_has_its_banners_and_no_voltages(void **state) {
    (void)state;
    start("protocol = mca2x16\nemulator = interface=ttl", "MCA2X16-TTL");
    start("protocol = mca2x16\nemulator = interface=rfcomm", "MCA2X16-RFCOMM");
    start("protocol = mca2x16", "MCA2X16-RS232C");
    ASK("\0337", 600, "");
    ASK("\033:\x01", 600, "");
    ASK("\0330", 10, "t");
}

static void test_a_slave_answers_only_while_selected(void **state) {
    (void)state;
    start("protocol = mca2x16\naddress = 5", "");
    ASK("\0330", 10, "");
    ASK("\033:\x05", 10, "\x05");
    ASK("\0330", 10, "t");
    ASK("\033:\x06", 10, "");
    ASK("\0330", 10, "");
    ASK("\033:\x05", 10, "\x05");
    ASK("\033=", 10, "");
    ASK("\0330", 10, "");
}

int main(void) {
#define TEST(name) cmocka_unit_test_teardown(name, finish)
    const struct CMUnitTest tests[] = {
        TEST(test_the_manuals_examples),
        TEST(test_a_command_too_soon_after_a_string_is_lost),
        TEST(test_it_is_deaf_while_it_measures),
        TEST(test_blocks_end_with_silence_or_with_the_bank),
        TEST(test_time_outs_and_errors),
        TEST(test_the_mca_has_its_banners_and_no_voltages),
        TEST(test_a_slave_answers_only_while_selected),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
