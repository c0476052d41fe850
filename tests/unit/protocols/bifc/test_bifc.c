/* The BIFC adapter alone, prompt by prompt. */
#include "daemon/config/config.h"
#include "protocols/core/fonts/seven_segment.h"
#include "tests/support/script.h"

#include <stdio.h>

static int prepare(void **state) {
    *state = script_new("protocol = bifc\nport = emulator\ncolumns = 2\n");
    return 0;
}

static int finish(void **state) {
    script_free(*state);
    return 0;
}

/* Each byte goes out alone, and is answered with the prompt at the same index. */
static void converse(struct script *script, const char *bytes, const char *prompts) {
    for (char hex[3]; *bytes; bytes++, prompts++) {
        snprintf(hex, sizeof hex, "%02X", (uint8_t)*bytes);
        script_sends(script, hex);
        snprintf(hex, sizeof hex, "%02X", (uint8_t)*prompts);
        assert_int_equal(script_hears(script, hex), VERDICT_OK);
    }
}

static void assert_draws(struct script *script, const char *bytes, const char *prompts) {
    script_draw(script);
    converse(script, bytes, prompts);
    script_ends(script);
}

static void blank_draw(struct script *script) {
    assert_draws(script, "IFW000W100", ">>WUL>WUL>");
}

static void digit_put(struct script *script, unsigned position, char glyph, bool point) {
    script->frame.cells[position] =
        (struct cell){seven_segment_pattern(glyph), glyph, .point = point};
}

static void filler_begin(struct script *script, enum job_kind kind) {
    script_begin(script, (struct job){.kind = kind});
    script_sends(script, "20");
}

static void test_numerals_are_decoded_and_letters_are_not(void **state) {
    struct script *script = *state;
    blank_draw(script);
    digit_put(script, 1, '7', false);
    assert_draws(script, "17", ">>");
    digit_put(script, 0, 'A', false);
    assert_draws(script, "W077", "WUL>");
    digit_put(script, 0, 'S', false);
    assert_draws(script, "05", ">>");
    assert_draws(script, "", "");
}

static void test_a_digit_that_has_or_had_a_point_is_not_decoded(void **state) {
    struct script *script = *state;
    digit_put(script, 0, '1', false);
    assert_draws(script, "IFW030W100", ">>WUL>WUL>");
    digit_put(script, 0, '2', true);
    assert_draws(script, "W0ED", "WUL>");
    digit_put(script, 0, '3', false);
    assert_draws(script, "W079", "WUL>");
    digit_put(script, 0, '4', false);
    assert_draws(script, "04", ">>");
}

static void test_brightness_has_16_levels_and_either_prompt(void **state) {
    struct script *script = *state;
    blank_draw(script);
    script->settings.brightness = 50;
    assert_draws(script, "I8", "I>");
    script->settings.brightness = 52;
    assert_draws(script, "", "");
    script->settings.brightness = 0;
    assert_draws(script, "I0", ">>");
}

static void test_each_command_of_the_manual_is_native(void **state) {
    static const char *const cases[][4] = {
        {"write_decoded", "position=10 character=15", "AF", ">>"},
        {"write_undecoded", "position=15 segments=0x9C", "WF9C", "WUL>"},
        {"set_point", "position=8", "S8", "S>"},
        {"reset_point", "position=9", "R9", "R>"},
        {"set_brightness", "level=12", "IC", ">>"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        script_native(*state, cases[i][0], cases[i][1]);
        converse(*state, cases[i][2], cases[i][3]);
        script_ends(*state);
    }
}

static void test_a_wrong_prompt_ends_the_command(void **state) {
    struct script *script = *state;
    static const char *const answers[] = {"'>'", "'!'", "'U'", "'W>'", "00"};
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        dialog_consume(&script->dialog, script->dialog.input_length);
        script_native(script, "write_undecoded", "position=0 segments=0");
        script_sends(script, "'W'");
        assert_int_equal(script_hears(script, answers[i]), VERDICT_LOST);
    }
}

static void test_hello_fills_a_command_until_the_error_prompt(void **state) {
    struct script *script = *state;
    script_begin(script, (struct job){.kind = JOB_HELLO});
    converse(script, "   ", "UL>");
    script_sends(script, "20");
    assert_int_equal(script_hears(script, "'!'"), VERDICT_WAIT);
    assert_int_equal(script_hears(script, "'>'"), VERDICT_OK);
    script_ends(script);

    filler_begin(script, JOB_CHECK);
    assert_int_equal(script_hears(script, "'!'"), VERDICT_WAIT);
    assert_int_equal(script_hears(script, "'>'"), VERDICT_OK);
    script_ends(script);
}

static void test_a_lone_error_prompt_is_waited_out_only_once(void **state) {
    struct script *script = *state;
    filler_begin(script, JOB_HELLO);
    assert_int_equal(script_hears(script, "'!'"), VERDICT_WAIT);
    assert_int_equal(script_expires(script), VERDICT_OK);
    script_ends(script);

    filler_begin(script, JOB_CHECK);
    assert_int_equal(script_hears(script, "'!'"), VERDICT_OK);
    filler_begin(script, JOB_CHECK);
    assert_int_equal(script_hears(script, "'!>'"), VERDICT_LOST);
}

static void test_something_that_only_ever_prompts_is_no_bifc(void **state) {
    struct script *script = *state;
    script_begin(script, (struct job){.kind = JOB_HELLO});
    converse(script, "   ", ">>>");
    script_sends(script, "20");
    assert_int_equal(script_hears(script, "'>'"), VERDICT_LOST);
}

static void test_an_unasked_prompt_is_a_restart(void **state) {
    struct script *script = *state;
    assert_int_equal(script_overhears(script, "'>'"), VERDICT_LOST);
    assert_contains(script->dialog.problem.message, "restarted");
}

static void test_impossible_lines_are_refused(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"line2 = 7seg 4", "line1 is missing"},
        {"line1 = 14seg 4", "line1: a BIFC has only 7seg lines"},
        {"line1 = 7seg 4 bank 2", "without bank or steps"},
        {"line1 = 7seg 4 at 13", "positions 13 to 16, and the last is 15"},
        {"line1 = 7seg 4\nline2 = 7seg 4 at 3", "line2: position 3 is in another line"},
        {"columns = 8\nline1 = 7seg 4", "either columns or line1"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        AUTO_FREE char *text =
            must_format("[display led]\nprotocol = bifc\nport = emulator\n%s", cases[i][0]);
        struct problem problem;
        assert_null(config_parse(text, strlen(text), "test.conf", false, &problem));
        assert_contains(problem.message, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_impossible_lines_are_refused),
        cmocka_unit_test_setup_teardown(test_numerals_are_decoded_and_letters_are_not, prepare,
                                        finish),
        cmocka_unit_test_setup_teardown(test_a_digit_that_has_or_had_a_point_is_not_decoded,
                                        prepare, finish),
        cmocka_unit_test_setup_teardown(test_brightness_has_16_levels_and_either_prompt, prepare,
                                        finish),
        cmocka_unit_test_setup_teardown(test_each_command_of_the_manual_is_native, prepare, finish),
        cmocka_unit_test_setup_teardown(test_a_wrong_prompt_ends_the_command, prepare, finish),
        cmocka_unit_test_setup_teardown(test_hello_fills_a_command_until_the_error_prompt, prepare,
                                        finish),
        cmocka_unit_test_setup_teardown(test_a_lone_error_prompt_is_waited_out_only_once, prepare,
                                        finish),
        cmocka_unit_test_setup_teardown(test_something_that_only_ever_prompts_is_no_bifc, prepare,
                                        finish),
        cmocka_unit_test_setup_teardown(test_an_unasked_prompt_is_a_restart, prepare, finish),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
