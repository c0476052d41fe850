/* What the KS480's options describe, and what they refuse. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/config/config.h"
#include "tests/support/script.h"

#define HEAD "protocol = ks480\nport = /dev/i2c-1\n"

static void assert_refused(const char *options, const char *reason) {
    AUTO_FREE char *text = must_format("[display lcd]\n" HEAD "%s\n", options);
    struct problem problem;
    struct config *config = config_parse(text, strlen(text), "test.conf", false, &problem);
    config_free(config);
    if (config)
        fail_msg("accepted: %s", options);
    assert_contains(problem.message, reason);
}

static void test_the_demo_glass_has_every_kind_of_line(void **state) {
    (void)state;
    struct script *script = script_new(HEAD "glass = demo\n");
    const struct capabilities *capabilities = &script->device.capabilities;
    assert_int_equal(script->config->displays[0]->setup.address, 0x65);
    assert_int_equal(capabilities->line_count, 4);
    assert_true(capabilities->lines[1].points);
    assert_int_equal(capabilities->lines[3].bits, 10);
    assert_int_equal(capabilities_find_switch(capabilities, SWITCH_SYMBOLS, "battery"), 1);
    assert_int_equal(capabilities_find_switch(capabilities, SWITCH_LEDS, "2"), 0);
    assert_int_equal(capabilities_find_key(capabilities, "5"), 4);
    assert_int_equal(capabilities->check_interval, 50 * MSEC);
    script_free(script);
}

static void test_a_glass_that_cannot_be_is_refused(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"line1 = 7seg 4\nline3 = 7seg 4", "line3: there is no line2"},
        {"line1 = 17seg 4", "7seg, 14seg, 16seg, bar and raw"},
        {"line1 = 7seg 4 bank 1", "no banks"},
        {"line1 = 7seg 4 steps 3", "only bar and raw"},
        {"line1 = 7seg 4 at 125", "ends at object 128"},
        {"line1 = 7seg 4\nline2 = bar 1 at 3", "line2: object 3 is used twice"},
        {"line1 = 16seg 32", "512 segments"},
        {"symbols = bell", "NAME:OBJECT[:SEGMENTS]"},
        {"symbols = bell:50:", "NAME:OBJECT[:SEGMENTS]"},
        {"symbols = a/b:50", "NAME:OBJECT[:SEGMENTS]"},
        {"symbols = bell:99999999999", "NAME:OBJECT[:SEGMENTS]"},
        {"symbols = bell:50 Bell:51", "Bell is given twice"},
        {"symbols = bell:50:17", "at most 16 segments"},
        {"symbols = bell:0", "symbols: object 0 is used twice"},
        {"points = line9:50", "there is no line9"},
        {"points = line4:50", "line4 has no digits"},
        {"points = line2:50:4", "a point for each digit"},
        {"points = line2:50 line2:60", "given twice"},
        {"time_object = 38", "time_object: object 40 is used twice"},
        {"objects = 42", "at least 43"},
        {"segment_order = abcdeff", "a to g once"},
        {"event_gpio = 17", "CHIP:LINE"},
        {"event_gpio = :17", "CHIP:LINE"},
        {"event_gpio = gpiochip0:x", "CHIP:LINE"},
        {"address = 0x66", "address"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        AUTO_FREE char *options = must_format("glass = demo\n%s", cases[i][0]);
        assert_refused(options, cases[i][1]);
    }
}

static void assert_table_refused(size_t size, const char *options, const char *reason) {
    char path[] = "/tmp/ks480-table-XXXXXX";
    int fd = mkstemp(path);
    assert_int_equal(ftruncate(fd, size), 0);
    close(fd);
    AUTO_FREE char *all =
        must_format("segment_table = %1$s\nobject_table = %1$s\n%2$s", path, options);
    assert_refused(all, reason);
    unlink(path);
}

static void test_real_hardware_needs_the_makers_tables(void **state) {
    (void)state;
    assert_refused("line1 = 7seg 4", "segment_table: missing; real hardware needs the file");
    assert_table_refused(6, "line1 = 7seg 4", "multiple of 4");
    assert_table_refused(1024, "line1 = 7seg 4", "1020");
    assert_table_refused(256, "line1 = 7seg 4", "255");
    assert_table_refused(8, "", "line1: missing");
    assert_table_refused(8, "glass = demo", "its own tables");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_demo_glass_has_every_kind_of_line),
        cmocka_unit_test(test_a_glass_that_cannot_be_is_refused),
        cmocka_unit_test(test_real_hardware_needs_the_makers_tables),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
