/* The TM1637 adapter alone, transfer by transfer. */
#include "daemon/config/config.h"
#include "protocols/core/fonts/seven_segment.h"
#include "tests/support/script.h"

#define PINS "clk = 23\ndio = 24\n"
#define SECTION "protocol = tm1637\nport = /dev/gpiochip0\n"

static void assert_transfers(struct script *script, const char *const *transfers) {
    for (; *transfers; transfers++) {
        script_sends(script, *transfers);
        assert_int_equal(script_hears(script, ""), VERDICT_OK);
    }
    script_ends(script);
}

#define assert_draws(script, ...)                                                                  \
    (script_draw(script), assert_transfers(script, CHOICES(__VA_ARGS__)))

static void put(struct script *script, const char *digits) {
    for (size_t i = 0; digits[i]; i++)
        script->frame.cells[i] =
            (struct cell){seven_segment_pattern(digits[i]), .glyph = digits[i]};
}

static void test_the_start_writes_all_memory_and_then_only_changes(void **state) {
    struct script *script = script_new(SECTION PINS);
    (void)state;
    script_begin(script, (struct job){.kind = JOB_HELLO});
    assert_transfers(script, CHOICES("40"));
    put(script, "1234");
    assert_draws(script, "40", "C0 06 5B 4F 66 00 00", "8F");
    script->frame.cells[2].point = true;
    assert_draws(script, "40", "C2 CF", "8F");
    put(script, "1737");
    assert_draws(script, "40", "C1 07 4F 07", "8F");
    assert_draws(script, NULL);
    script_free(script);
}

static void test_the_least_level_is_lit_so_dark_is_off(void **state) {
    struct script *script = script_new(SECTION PINS);
    (void)state;
    script->settings.brightness = 1;
    assert_draws(script, "40", "C0 00 00 00 00 00 00", "88");
    script->settings.brightness = 50;
    assert_draws(script, "8B");
    script->settings.brightness = 0;
    assert_draws(script, "80");
    script_free(script);
}

static void test_each_board_has_its_order(void **state) {
    static const char *const cases[][2] = {
        {"columns = 6", "C0 4F 5B 06 7D 6D 66"},
        {"columns = 6\ndigit_order = 012345", "C0 06 5B 4F 66 6D 7D"},
        {"digit_order = 5432", "C0 00 00 66 4F 5B 06"},
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        AUTO_FREE char *section = must_format(SECTION PINS "%s\n", cases[i][0]);
        struct script *script = script_new(section);
        put(script, "123456");
        assert_draws(script, "40", cases[i][1], "8F");
        script_free(script);
    }
}

static void test_native_commands_and_a_level_that_outlasts_digits(void **state) {
    struct script *script = script_new(SECTION PINS);
    (void)state;
    assert_draws(script, "40", "C0 00 00 00 00 00 00", "8F");
    script_native(script, "write_digits", "address=4 data=3F06");
    assert_transfers(script, CHOICES("40", "C4 3F 06"));
    script_native(script, "display_control", "level=2");
    assert_transfers(script, CHOICES("8A"));
    put(script, "1");
    assert_draws(script, "40", "C0 06", "8A");
    script_native(script, "read_keys", "");
    script_sends(script, "42");
    assert_int_equal(script_hears(script, "FF"), VERDICT_OK);
    assert_false(fields_find(&script->dialog.data, "pressed")->number);
    script_free(script);
}

static void test_a_board_that_cannot_be_is_refused(void **state) {
    static const char *const cases[][2] = {
        {"dio = 24", "clk: missing"},
        {"clk = 5\ndio = 5", "dio: must be another line"},
        {PINS "columns = 6\ncolon = true", "colon: only a board of 4 digits"},
        {PINS "digit_order = 0113", "digit_order: write 4 different digits"},
        {PINS "digit_order = 012", "digit_order: write 4"},
        {PINS "digit_order = 0126", "digit_order: write 4"},
        {PINS "baud = 250001", "baud: the clock is at most 250000"},
        {PINS "address = 3", "address: tm1637 has none"},
        {PINS "[display e]\n" SECTION "clk = 25\ndio = 23", "dio: [display d] has this line"},
        {PINS "[display e]\n" SECTION "clk = 23\ndio = 25", "clk: [display d] has this line"},
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        AUTO_FREE char *text = must_format("[display d]\n" SECTION "%s\n", cases[i][0]);
        struct problem problem;
        assert_null(config_parse(text, strlen(text), "test", false, &problem));
        assert_contains(problem.message, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_start_writes_all_memory_and_then_only_changes),
        cmocka_unit_test(test_the_least_level_is_lit_so_dark_is_off),
        cmocka_unit_test(test_each_board_has_its_order),
        cmocka_unit_test(test_native_commands_and_a_level_that_outlasts_digits),
        cmocka_unit_test(test_a_board_that_cannot_be_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
