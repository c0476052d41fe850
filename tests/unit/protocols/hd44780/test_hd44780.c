/* The HD44780 adapter alone, byte by byte: D7 to D4, backlight, E, R/W, RS. */
#include "tests/support/script.h"

#define SECTION "protocol = hd44780\nport = emulator\n"

static struct script *script;

static int finish(void **state) {
    (void)state;
    script_free(script);
    return 0;
}

static void writes(const char *bytes) {
    script_sends(script, bytes);
    assert_int_equal(script_hears(script, ""), VERDICT_OK);
}

static enum verdict reads(const char *levels) {
    script_sends(script, "");
    assert_int_equal(script->dialog.exchange.expect, 1);
    return script_hears(script, levels);
}

/* From power-on until just before it tries to read. */
static void initialise(const char *section) {
    script = script_new(section);
    script_begin(script, (struct job){.kind = JOB_HELLO});
    assert_int_equal(reads("F7"), VERDICT_OK);
    assert_true(script->dialog.exchange.pause >= 40 * MSEC);
    script_begin(script, (struct job){.kind = JOB_SETUP});
    writes("FB F8 3C 38");
    assert_true(script->dialog.exchange.pause >= 4100);
    writes("3C 38");
    assert_true(script->dialog.exchange.pause >= 100);
    writes("3C 38 2C 28");
    writes("2C 28 8C 88 0C 08 CC C8 0C 08 6C 68 0C 08 2C 28");
}

static enum verdict finish_reading(const char *high, const char *low) {
    assert_int_equal(reads(high), VERDICT_OK);
    writes("FA FE");
    assert_int_equal(reads(low), VERDICT_OK);
    script_sends(script, "FA");
    return script_hears(script, "");
}

static enum verdict probe(const char *high, const char *low) {
    initialise(SECTION);
    writes("9C 98 2C 28 2A FE");
    return finish_reading(high, low);
}

static void test_one_changed_character_takes_ten_bytes(void **state) {
    (void)state;
    initialise(SECTION "read_back = false\n");
    script_ends(script);
    script_draw(script);
    script->frame.cells[0].glyph = 'A';
    writes("0C 08 1C 18");
    assert_true(script->dialog.exchange.pause >= 1520);
    writes("19 4D 49 1D 19");
    script_ends(script);
    script->frame.cells[21].glyph = u'°';
    script_draw(script);
    writes("18 CC C8 5C 58 59 DD D9 FD F9");
    script_ends(script);
    script->settings.brightness = 0;
    script_draw(script);
    writes("F1");
    script_ends(script);
}

static void test_a_draw_is_confirmed_by_the_address_counter(void **state) {
    (void)state;
    assert_int_equal(probe("1E", "2E"), VERDICT_OK);
    script->frame.cells[0].glyph = 'A';
    script_draw(script);
    writes("F8 0C 08 1C 18");
    writes("19 4D 49 1D 19 1A FE");
    assert_int_equal(finish_reading("1E", "0E"), VERDICT_LOST);
}

static void test_an_lcd_that_cannot_be_read_earns_a_warning(void **state) {
    (void)state;
    assert_int_equal(probe("FE", "FE"), VERDICT_OK);
    assert_contains(script->dialog.report.warning, "cannot be read");
}

static void test_a_wrong_address_names_the_option(void **state) {
    (void)state;
    assert_int_equal(probe("0E", "0E"), VERDICT_REFUSED);
    assert_contains(script->dialog.problem.message, "backpack");
}

static void test_an_idle_check_is_a_single_read(void **state) {
    (void)state;
    script = script_new(SECTION);
    script_begin(script, (struct job){.kind = JOB_CHECK});
    assert_int_equal(reads("FA"), VERDICT_OK);
    script_ends(script);
    script_begin(script, (struct job){.kind = JOB_CHECK});
    assert_int_equal(reads("F7"), VERDICT_LOST);
}

static void test_each_backpack_has_its_own_pins(void **state) {
    static const char *const cases[][2] = {
        {SECTION "backpack = ywrobot\n", "09 4D 49 1D 19"},
        {SECTION "backpack = lcm1602\n", "01 45 41 15 11"},
        {SECTION "backpack = mjkdz\n", "40 54 44 51 41"},
        {SECTION "backpack = lcdxio\n", "10 54 14 51 11"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (i > 0)
            finish(state);
        script = script_new(cases[i][0]);
        script_native(script, "write_data", "data=41");
        writes(cases[i][1]);
    }
}

static void test_native_commands_are_the_instructions_of_the_data_sheet(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"clear_display", "", "0C 08 1C 18"},
        {"entry_mode", "increment=false shift=true", "0C 08 5C 58"},
        {"display_control", "cursor=true", "0C 08 EC E8"},
        {"shift", "display=true right=false", "1C 18 8C 88"},
        {"function_set", "", "2C 28 8C 88"},
        {"set_cgram_address", "address=0x3F", "7C 78 FC F8"},
        {"set_ddram_address", "address=0x54", "DC D8 4C 48"},
    };
    script = script_new(SECTION);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        script_native(script, cases[i][0], cases[i][1]);
        writes(cases[i][2]);
        script_ends(script);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(test_one_changed_character_takes_ten_bytes, finish),
        cmocka_unit_test_teardown(test_a_draw_is_confirmed_by_the_address_counter, finish),
        cmocka_unit_test_teardown(test_an_lcd_that_cannot_be_read_earns_a_warning, finish),
        cmocka_unit_test_teardown(test_a_wrong_address_names_the_option, finish),
        cmocka_unit_test_teardown(test_an_idle_check_is_a_single_read, finish),
        cmocka_unit_test_teardown(test_each_backpack_has_its_own_pins, finish),
        cmocka_unit_test_teardown(test_native_commands_are_the_instructions_of_the_data_sheet,
                                  finish),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
