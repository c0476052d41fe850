/* The Matrix Orbital adapter alone, byte by byte. */
#include "tests/support/script.h"

#define SECTION "protocol = matrixorbital\nport = emulator\n"
#define ASK " FE 37"
#define FILLER "FE 48 FE 48 FE 48 FE 48 FE 48 "

static struct script *script;

static int finish(void **state) {
    (void)state;
    script_free(script);
    return 0;
}

static void assert_job(const char *sent, const char *answer) {
    script_sends(script, sent);
    assert_int_equal(answer ? script_hears(script, answer) : script_expires(script), VERDICT_OK);
    script_ends(script);
}

static void assert_draws(const char *sent, const char *answer) {
    script_draw(script);
    assert_job(sent, answer);
}

/* An LK204-25 of this module type, with a blank screen. */
static void start_as(const char *section, const char *type) {
    AUTO_FREE char *twice = must_format("%s %s", type, type);
    script = script_new(section);
    script_begin(script, (struct job){.kind = JOB_HELLO});
    assert_job("FE 37 FE 37", twice);
    assert_draws("FE 4B FE 54 FE 43 FE 52 FE 41 FE 7E 01 FE 58 FE 42 00" ASK, type);
}

static void start_backpack(void) {
    script = script_new(SECTION "model = adafruit\n");
    script_begin(script, (struct job){.kind = JOB_HELLO});
    script_ends(script);
    assert_draws(FILLER "FE 4B FE 54 FE 58 FE 42 00", NULL);
}

static void assert_keys(const char *expected) {
    const struct report *report = &script->dialog.report;
    char letters[MAX_KEY_REPORTS + 1] = {0};
    for (size_t i = 0; i < report->key_count; i++)
        letters[i] = (char)((report->keys[i].down ? 'A' : 'a') + report->keys[i].key);
    assert_string_equal(letters, expected);
}

static void test_one_changed_character_takes_five_bytes(void **state) {
    (void)state;
    start_as(SECTION, "09");
    script->frame.cells[45].glyph = 'x';
    assert_draws("FE 47 06 03 'x'" ASK, "09");
    script->frame.cells[46].glyph = u'°';
    assert_draws("DF" ASK, "09");
    script_draw(script);
    script_ends(script);
}

static void test_text_never_yields_the_command_byte(void **state) {
    (void)state;
    start_as(SECTION "charset = a02\n", "09");
    assert_int_equal(device_glyph(&script->device, 0, u'ý'), GLYPH_NATIVE);
    assert_int_equal(device_glyph(&script->device, 0, u'þ'), GLYPH_CUSTOM);
    for (uint32_t control = 0; control < ' '; control++)
        assert_int_equal(device_glyph(&script->device, 0, control), GLYPH_NONE);
}

static void test_a_bar_is_defined_before_it_is_shown(void **state) {
    (void)state;
    start_as(SECTION, "09");
    script->frame.cells[0].glyph = u'█';
    script->frame.cells[1].glyph = u'▏';
    assert_draws("FE 4E 00 10 10 10 10 10 10 10 10 FE 48 FF 00" ASK, "09");
}

static void test_settings_are_sent_when_they_change(void **state) {
    (void)state;
    start_as(SECTION, "09");
    script->settings = (struct settings){true, 50, true, 100, .contrast_given = true};
    script->settings.switches[SWITCH_OUTPUTS] = (struct switches){.named = 0x22, .on = 0x02};
    assert_draws("FE 99 80 FE 50 FF FE 57 02 FE 56 06" ASK, "09");
    script->settings.brightness = 0;
    assert_draws("FE 46" ASK, "09");
    script->settings.brightness = 50;
    assert_draws("FE 42 00" ASK, "09");
}

static void test_keys_may_come_around_an_answer(void **state) {
    (void)state;
    start_as(SECTION, "09");
    script_begin(script, (struct job){.kind = JOB_CHECK});
    script_sends(script, ASK);
    assert_int_equal(script_hears(script, "'A'"), VERDICT_WAIT);
    assert_int_equal(script_hears(script, "'a' 00 'Z' FF 09 'Y'"), VERDICT_OK);
    assert_keys("AaY");
}

static void test_a_key_with_the_code_of_the_module_counts_once(void **state) {
    (void)state;
    start_as(SECTION, "'U'");
    script_begin(script, (struct job){.kind = JOB_CHECK});
    assert_job(ASK, "'UU'");
    assert_keys("U");
}

static void test_a_press_without_a_release_betrays_a_restart(void **state) {
    (void)state;
    start_as(SECTION, "09");
    assert_int_equal(script_overhears(script, "'BbB'"), VERDICT_OK);
    assert_int_equal(script_overhears(script, "'B'"), VERDICT_LOST);
    assert_keys("BbBbB");
}

static void test_a_second_hello_fills_up_a_damaged_command(void **state) {
    (void)state;
    start_as(SECTION, "09");
    script_begin(script, (struct job){.kind = JOB_HELLO});
    assert_job(FILLER "FE 37 FE 37", "'C' 09 09");
    assert_keys("C");
}

static void test_the_backpack_gets_a_stored_level_only_once(void **state) {
    (void)state;
    start_backpack();
    script->settings = (struct settings){true, 20, true, 80, .contrast_given = true};
    assert_draws("FE 99 33 FE 50 CC", NULL);
    script->device.protocol->forget(script->device.state);
    assert_draws(FILLER "FE 4B FE 54 FE 58 FE 42 00", NULL);
    script_begin(script, (struct job){.kind = JOB_DRAW, .repaint = true});
    assert_job("FE 42 00", NULL);
}

static void test_the_backpack_stops_scrolling_when_the_last_cell_is_needed(void **state) {
    (void)state;
    start_backpack();
    script->frame.cells[31].glyph = 'x';
    assert_draws("FE 52 FE 47 10 02 'x'", NULL);
    script->frame.cells[31].glyph = 'y';
    assert_draws("FE 47 10 02 'y'", NULL);
}

static void test_the_banner_of_the_backpack_may_come_in_pieces(void **state) {
    (void)state;
    start_backpack();
    assert_int_equal(script_overhears(script, "'9600 ba'"), VERDICT_OK);
    assert_int_equal(script_overhears(script, "'ud 16x2'"), VERDICT_LOST);
}

static void test_native_commands_have_the_bytes_of_the_manuals(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"write", "data=4869", "'Hi'" ASK},
        {"set_cursor", "column=20 row=4", "FE 47 14 04" ASK},
        {"place_medium_digit", "row=1 column=3 digit=7", "FE 6F 01 03 07" ASK},
        {"place_horizontal_bar", "column=9 row=2 direction=left length=12",
         "FE 7C 09 02 01 0C" ASK},
        {"save_character", "bank=1 slot=2 rows=0102030405060708",
         "FE C1 01 02 01 02 03 04 05 06 07 08" ASK},
        {"display_on", "", "FE 42 00" ASK},
        {"output_on", "output=6", "FE 57 06" ASK},
        {"set_data_lock", "level=16", "FE CA F5 A0 10" ASK},
        {"set_auto_repeat", "mode=up_down", "FE 7E 01" ASK},
    };
    start_as(SECTION, "09");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        script_native(script, cases[i][0], cases[i][1]);
        assert_job(cases[i][2], "09");
    }
    script_native(script, "set_baud", "baud=9600");
    script_sends(script, "FE 35" ASK);
    assert_int_equal(script_hears(script, "'sixteen bytes...' 09"), VERDICT_OK);
    assert_job("FE 39 67", NULL);
}

static void test_an_old_module_has_a_serial_number_for_customer_data(void **state) {
    (void)state;
    start_as(SECTION, "09");
    script_native(script, "read_customer_data", "");
    script_sends(script, "FE 35");
    assert_int_equal(script_hears(script, "12 34"), VERDICT_WAIT);
    assert_int_equal(script_expires(script), VERDICT_OK);
    assert_int_equal(fields_find(&script->dialog.data, "data")->length, 2);
}

static void test_a_module_type_tells_the_size_and_any_doubt(void **state) {
    static const struct {
        const char *type, *doubt;
        unsigned columns, rows;
        bool has_model;
    } cases[] = {
        {"02", "", 20, 2, true},
        {"2C", "", 20, 4, true},
        {"55", "", 20, 2, true},
        {"58", "", 20, 4, true},
        {"77", "", 40, 2, true},
        {"4D", "", 20, 4, false},
        {"32", "its module type, 0x32, can also mean an LK162B-7T", 16, 2, true},
        {"50", "its module type, 0x50, means a MOS, MOI or MOU module", 0, 0, false},
        {"00", "its module type, 0x00, is no known character display", 0, 0, false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (i > 0)
            finish(state);
        start_as(SECTION, cases[i].type);
        script_begin(script, (struct job){.kind = JOB_IDENTIFY});
        script_sends(script, ASK ASK ASK ASK ASK " 20");
        for (int answer = 0; answer < 5; answer++)
            script_hears(script, cases[i].type);
        assert_int_equal(script_expires(script), VERDICT_OK);

        const struct fields *data = &script->dialog.data;
        const struct field *columns = fields_find(data, "columns"),
                           *rows = fields_find(data, "rows");
        assert_int_equal(columns ? columns->number : 0, cases[i].columns);
        assert_int_equal(rows ? rows->number : 0, cases[i].rows);
        assert_int_equal(fields_find(data, "model") != NULL, cases[i].has_model);
        assert_string_equal(script->dialog.report.warning, cases[i].doubt);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(test_one_changed_character_takes_five_bytes, finish),
        cmocka_unit_test_teardown(test_text_never_yields_the_command_byte, finish),
        cmocka_unit_test_teardown(test_a_bar_is_defined_before_it_is_shown, finish),
        cmocka_unit_test_teardown(test_settings_are_sent_when_they_change, finish),
        cmocka_unit_test_teardown(test_keys_may_come_around_an_answer, finish),
        cmocka_unit_test_teardown(test_a_key_with_the_code_of_the_module_counts_once, finish),
        cmocka_unit_test_teardown(test_a_press_without_a_release_betrays_a_restart, finish),
        cmocka_unit_test_teardown(test_a_second_hello_fills_up_a_damaged_command, finish),
        cmocka_unit_test_teardown(test_the_backpack_gets_a_stored_level_only_once, finish),
        cmocka_unit_test_teardown(test_the_backpack_stops_scrolling_when_the_last_cell_is_needed,
                                  finish),
        cmocka_unit_test_teardown(test_the_banner_of_the_backpack_may_come_in_pieces, finish),
        cmocka_unit_test_teardown(test_native_commands_have_the_bytes_of_the_manuals, finish),
        cmocka_unit_test_teardown(test_an_old_module_has_a_serial_number_for_customer_data, finish),
        cmocka_unit_test_teardown(test_a_module_type_tells_the_size_and_any_doubt, finish),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
