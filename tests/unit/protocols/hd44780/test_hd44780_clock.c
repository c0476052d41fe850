/* The slowest HD44780 on an I2C bus that runs fast for the sake of another device. */
#include "daemon/config/config.h"
#include "protocols/core/emulation/cable.h"
#include "tests/support/script.h"

static void job_run(struct script *script, struct cable *cable) {
    struct dialog *dialog = &script->dialog;
    const struct exchange *exchange = &dialog->exchange;
    for (dialog_begin_exchange(dialog); script->device.protocol->plan(script->device.state, dialog);
         dialog_begin_exchange(dialog)) {
        assert_int_equal(cable_transfer(cable, 0x27, exchange, dialog->input), TRANSFER_DONE);
        dialog->input_length = exchange->expect;
        assert_int_equal(script_expires(script), VERDICT_OK);
        cable_advance(cable, cable_now(cable) + exchange->pause);
    }
}

/* The longest draw that there is: every cell, and eight user-defined characters. */
static void draw_at(unsigned clock) {
    struct script *script = script_new("protocol = hd44780\nport = emulator\ncolumns = 40\n"
                                       "emulator = oscillator=190\n");
    const struct display_config *config = script->config->displays[0];
    struct emulator *lcd = emulator_new(config->protocol, &config->setup, config->quirks);
    struct cable *cable =
        cable_new(&(struct setup){.transport = TRANSPORT_I2C, .baud = clock}, false, 0);
    cable_attach(cable, lcd);
    script->dialog.bus.clock = clock;
    for (size_t i = 0; i < 80; i++)
        script->frame.cells[i].glyph = u"éèêàâôùçx"[i % 9];

    script_begin(script, (struct job){.kind = JOB_HELLO});
    job_run(script, cable);
    script_begin(script, (struct job){.kind = JOB_SETUP});
    job_run(script, cable);
    script_draw(script);
    job_run(script, cable);
    struct glass glass;
    struct problem problem;
    emulator_look(lcd, &glass);
    if (!glass_shows(&lcd->capabilities, &glass, &script->frame, &problem))
        fail_msg("at %u Hz: %s", clock, problem.message);

    AUTO_FREE char *longest = must_format("data=%0160d", 0);
    script_native(script, "write_data", longest);
    job_run(script, cable);
    assert_int_equal(lcd->lost_bytes, 0);

    cable_detach(cable, lcd);
    cable_free(cable);
    emulator_free(lcd);
    script_free(script);
}

static void test_no_nibble_is_lost_at_any_clock(void **state) {
    (void)state;
    static const unsigned clocks[] = {10000, 100000, 320000, 400000, 1000000};
    for (size_t i = 0; i < COUNT_OF(clocks); i++)
        draw_at(clocks[i]);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_no_nibble_is_lost_at_any_clock)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
