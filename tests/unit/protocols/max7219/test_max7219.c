/* The MAX7219 adapter alone, word by word. */
#include "daemon/config/config.h"
#include "protocols/core/fonts/seven_segment.h"
#include "tests/support/script.h"

static void assert_draws(struct script *script, const char *bytes) {
    script_draw(script);
    script_sends(script, bytes);
    assert_int_equal(script_hears(script, ""), VERDICT_OK);
    script_ends(script);
}

static struct script *start(const char *options) {
    AUTO_FREE char *section = must_format("protocol = max7219\nport = emulator\n%s\n", options);
    return script_new(section);
}

static struct script *start_blank(const char *options) {
    struct script *script = start(options);
    script_draw(script);
    assert_true(script->device.protocol->plan(script->device.state, &script->dialog));
    return script;
}

static void test_the_start_sets_every_register_and_lights_last(void **state) {
    static const char *const all = "0F 00 0B 07 09 00 0A 0F 01 00 02 00 03 00 04 00 05 00 06 00 "
                                   "07 00 08 B0 0C 01";
    struct script *script = start("line1 = 7seg 8");
    (void)state;
    script_begin(script, (struct job){.kind = JOB_HELLO});
    script_ends(script);
    script->frame.cells[0] = (struct cell){seven_segment_pattern('1'), '1', .point = true};
    assert_draws(script, all);
    script_begin(script,
                 (struct job){JOB_DRAW, &script->frame, &script->settings, .repaint = true});
    script_sends(script, all);
    assert_int_equal(script->dialog.exchange.message_length, 2);
    script_free(script);
}

static void test_chips_take_their_own_changes_side_by_side(void **state) {
    struct script *script = start_blank("line1 = 7seg 24");
    (void)state;
    script->frame.cells[0].pattern = SEGMENT_A;
    script->frame.cells[22].pattern = SEGMENT_D;
    script->frame.cells[23].pattern = SEGMENT_G;
    assert_draws(script, "08 40 00 00 01 01 00 00 00 00 02 08");
    script_draw(script);
    script_ends(script);
    script_free(script);
}

static void test_the_least_intensity_is_lit_so_dark_is_a_shutdown(void **state) {
    struct script *script = start_blank("line1 = matrix 16");
    (void)state;
    script->settings.brightness = 1;
    assert_draws(script, "0A 00 0A 00");
    script->settings.brightness = 0;
    assert_draws(script, "0C 00 0C 00");
    script->settings.brightness = 100;
    assert_draws(script, "0A 0F 0A 0F 0C 01 0C 01");
    script_free(script);
}

/* The third dot of the first column: no two turns or mirrorings put it in the same place. */
static void test_every_wiring_puts_a_dot_in_its_place(void **state) {
    static const char *const cases[][2] = {
        {"line1 = matrix 16", "03 80 00 00"},
        {"line1 = matrix 16\nrotation = 90", "01 04 00 00"},
        {"line1 = matrix 16\nrotation = 180", "00 00 06 01"},
        {"line1 = matrix 16\nrotation = 270", "00 00 08 20"},
        {"line1 = matrix 16\nmodule = parola", "03 01 00 00"},
        {"line1 = matrix 16\nmodule = parola\nrotation = 90", "01 20 00 00"},
        {"line1 = matrix 16\nmodule = icstation", "06 01 00 00"},
        {"line1 = matrix 16\nmodule = generic", "08 20 00 00"},
        {"line1 = matrix 16\nreverse_chain = true", "00 00 03 80"},
        {"line1 = matrix 16\nreverse_chain = true\nrotation = 180", "06 01 00 00"},
        {"line1 = matrix 16 reversed", "00 00 03 01"},
        {"line1 = matrix 8\nline2 = matrix 8", "00 00 03 80"},
        {"line1 = matrix 8 at 8\nline2 = matrix 8 at 0", "03 80 00 00"},
        {"line1 = 7seg 4\nline2 = matrix 8", "00 00 04 04"},
        {"line1 = 7seg 16", "08 04 00 00"},
        {"line1 = 7seg 16\nreverse_chain = true", "00 00 08 04"},
        {"line1 = 7seg 16 reversed", "00 00 01 04"},
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct script *script = start_blank(cases[i][0]);
        script->frame.cells[0].pattern = 1 << 2;
        assert_draws(script, cases[i][1]);
        script_free(script);
    }
}

static void test_native_commands_go_to_one_chip_or_all(void **state) {
    static const char *const cases[][3] = {
        {"digit", "digit=7 data=0x5A chip=0", "00 00 08 5A"},
        {"decode_mode", "digits=255", "09 FF 09 FF"},
        {"intensity", "level=3 chip=1", "0A 03 00 00"},
        {"scan_limit", "last=5", "0B 05 0B 05"},
        {"shutdown", "lit=false", "0C 00 0C 00"},
        {"display_test", "on=true", "0F 01 0F 01"},
    };
    struct script *script = start("line1 = 7seg 16");
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        script_native(script, cases[i][0], cases[i][1]);
        script_sends(script, cases[i][2]);
    }
    script_free(script);
}

static void test_a_chain_that_cannot_be_is_refused(void **state) {
    static const char *const cases[][2] = {
        {"", "line1: missing; write matrix 32"},
        {"line1 = matrix 4", "four modules are matrix 32"},
        {"line1 = matrix 8 at 3", "8 for each module"},
        {"line1 = 14seg 8", "only matrix and 7seg"},
        {"line1 = 7seg 8\nline2 = 7seg 8 at 7", "line2: position 7 is in another line"},
        {"line1 = matrix 320\nline2 = 7seg 1", "at most 40 chips"},
        {"line1 = 7seg 8\nrotation = 180", "only a matrix can be turned"},
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        AUTO_FREE char *text =
            must_format("[display d]\nprotocol = max7219\nport = /dev/spidev0.0\n%s", cases[i][0]);
        struct problem problem;
        assert_null(config_parse(text, strlen(text), "test", false, &problem));
        assert_contains(problem.message, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_start_sets_every_register_and_lights_last),
        cmocka_unit_test(test_chips_take_their_own_changes_side_by_side),
        cmocka_unit_test(test_the_least_intensity_is_lit_so_dark_is_a_shutdown),
        cmocka_unit_test(test_every_wiring_puts_a_dot_in_its_place),
        cmocka_unit_test(test_native_commands_go_to_one_chip_or_all),
        cmocka_unit_test(test_a_chain_that_cannot_be_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
