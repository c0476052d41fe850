/* The Comm Tech Research Super LCD. */
#include "protocols/superlcd/adapter.h"

#include "protocols/superlcd/emulator/emulator.h"

#define KEY_INTERVAL (50 * MSEC)
#define IDLE_INTERVAL (5 * SECOND)

static bool lines_configure(const struct superlcd_module *module, struct capabilities *capabilities,
                            struct problem *problem) {
    struct line top = {.kind = LINE_CHARACTER, .columns = module->columns}, bottom = top;
    bottom.columns -= module->skips_last_cell;
    return capabilities_add_line(capabilities, top, problem) &&
           capabilities_add_line(capabilities, bottom, problem);
}

static void pins_configure(const struct superlcd_module *module,
                           struct capabilities *capabilities) {
    const struct superlcd_keys *keys = &module->keys;
    for (unsigned key = 0; key < keys->count; key++)
        capabilities_add_key(capabilities, "pin%u", keys->pins[key]);
    for (unsigned pin = 0; pin < SUPERLCD_PINS; pin++)
        if (module->outputs >> pin & 1)
            capabilities_add_switch(capabilities, SWITCH_OUTPUTS, "%u", pin);
    capabilities->outputs_may_be_inputs = !module->lists_outputs;
    capabilities->key_releases = keys->count > 0;
    capabilities->check_interval = keys->count > 0 ? KEY_INTERVAL : IDLE_INTERVAL;
}

static bool configure(void *state, const struct setup *setup, struct capabilities *capabilities,
                      struct problem *problem) {
    struct superlcd *adapter = state;
    if (!superlcd_options_read(setup, &adapter->module, problem) ||
        !lines_configure(&adapter->module, capabilities, problem))
        return false;

    adapter->peak_meter = SUPERLCD_UNKNOWN;
    pins_configure(&adapter->module, capabilities);
    superlcd_sensors_add(capabilities);
    capabilities->graph_params = superlcd_graph_params;
    capabilities->backlight = capabilities->backlight_unconfirmed = true;
    capabilities->refresh_interval = value_duration(&setup->options[OPTION_REFRESH]);
    return true;
}

static void forget(void *state) {
    struct superlcd *adapter = state;
    superlcd_shadow_forget(&adapter->shadow);
    adapter->cleared_mode = SUPERLCD_UNKNOWN;
    adapter->misses = 0;
    adapter->acks_reads = false;
}

/* Polls also look for a missing backlight, as a display that stands still has no draws. */
static bool read_plan(struct superlcd *adapter, struct dialog *dialog, unsigned sensor) {
    struct superlcd_packet command = superlcd_sensor_command(sensor);
    bool asked = dialog->job.asked;
    if (dialog->step > 0)
        return !asked && superlcd_part_is_missing(adapter, SUPERLCD_LAMP) &&
               superlcd_backlight_plan(adapter, dialog);
    return (asked || superlcd_part_is_worth_asking(adapter, dialog, superlcd_part_of(&command))) &&
           superlcd_command_send(adapter, dialog, command);
}

static bool plan(void *state, struct dialog *dialog) {
    struct superlcd *adapter = state;
    const struct job *job = &dialog->job;
    bool first = dialog->step == 0;
    if (!first && adapter->misses > 0)
        return superlcd_command_pursue(adapter, dialog);

    switch (job->kind) {
    case JOB_CHECK:
        return read_plan(adapter, dialog, SUPERLCD_SENSOR_PIN);
    case JOB_HELLO:
        return first &&
               superlcd_command_send(adapter, dialog, superlcd_sensor_command(SUPERLCD_SENSOR_PIN));
    case JOB_DRAW:
        return superlcd_draw_plan(adapter, dialog);
    case JOB_READ:
        return read_plan(adapter, dialog, job->sensor);
    case JOB_NATIVE:
        return first && superlcd_command_send(adapter, dialog, superlcd_native_command(job));
    default:
        return false;
    }
}

/* The module never speaks first. Whatever disturbed the line may also have been printed. */
static enum verdict overhear(void *state, struct dialog *dialog) {
    (void)state;
    dialog_consume(dialog, dialog->input_length);
    return dialog_lose(dialog, "bytes came that nothing had asked for");
}

static enum glyph_support glyph(const void *state, const struct line *line, uint32_t code) {
    (void)state;
    (void)line;
    return superlcd_character(code) < 0 ? GLYPH_NONE : GLYPH_NATIVE;
}

const struct protocol superlcd_protocol = {
    .name = "superlcd",
    .manufacturer = "Comm Tech Research",
    .model = "Super LCD",
    .wiring = {.transports = 1 << TRANSPORT_SERIAL, .bauds = (const unsigned[]){9600, 57600, 0}},
    .options = superlcd_options,
    .natives = superlcd_natives,
    .emulator = &superlcd_emulator,
    .example = "keys = pin0:low pin3:high\n",
    .demo = "{\"line1\": \"displayd is ready\", \"line2\": {\"clock\": \"%a %d %b  %H:%M:%S\"}}",
    .demo_key = "pin0",
    .guesses = "columns = 20 ; check: the characters on a line\n",
    .telling_glyphs = u"[]|`→",
    .state_size = sizeof(struct superlcd),
    .configure = configure,
    .forget = forget,
    .plan = plan,
    .overhear = overhear,
    .glyph = glyph,
    .check_native = superlcd_native_check,
};
