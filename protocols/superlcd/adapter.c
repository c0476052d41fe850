/* The Comm Tech Research Super LCD. */
#include "protocols/superlcd/adapter.h"

#include "protocols/superlcd/emulator.h"

#define KEY_INTERVAL (50 * MSEC)
#define IDLE_INTERVAL (5 * SECOND)

enum { OPTION_COLUMNS, OPTION_LINE2_ADDRESS, OPTION_LAST_CELL, OPTION_KEYS, OPTION_REFRESH };
enum { LAST_CELL_USE, LAST_CELL_SKIP };

static const struct param options[] = {
    [OPTION_COLUMNS] = {"columns", PARAM_INTEGER, .min = 8, .max = SUPERLCD_MAX_COLUMNS,
                        .fallback = "20", .help = "characters on a line"},
    [OPTION_LINE2_ADDRESS] = {"line2_address", PARAM_INTEGER, .min = 8, .max = 128,
                              .help = "the location at which line 2 starts, if not `columns`"},
    [OPTION_LAST_CELL] = {"last_cell", PARAM_CHOICE, .choices = CHOICES("use", "skip"),
                          .fallback = "use", .help = "skip it if filling it scrolls the screen"},
    [OPTION_KEYS] = {"keys", PARAM_TEXT,
                     .help = "pins with a button, and their level when pressed: pin0:low"},
    [OPTION_REFRESH] = {"refresh", PARAM_NUMBER, .min = 0, .max = 86400, .fallback = "60",
                        .help = "seconds between repaints; 0 for none"},
    {0},
};

static bool lines_configure(struct superlcd *lcd, const struct value *values, struct panel *panel,
                            struct problem *problem) {
    const struct value *address = &values[OPTION_LINE2_ADDRESS];
    lcd->columns = (unsigned)values[OPTION_COLUMNS].integer;
    lcd->line2_address = address->given ? (unsigned)address->integer : lcd->columns;
    lcd->skips_last_cell = values[OPTION_LAST_CELL].integer == LAST_CELL_SKIP;
    if (lcd->line2_address < lcd->columns)
        return problem_invalid(problem, "line2_address: %u is within line 1; it must be %u or more",
                               lcd->line2_address, lcd->columns);

    struct line top = {.kind = LINE_CHARACTER, .columns = lcd->columns};
    struct line bottom = {.kind = LINE_CHARACTER, .columns = lcd->columns - lcd->skips_last_cell};
    return panel_add_line(panel, top, problem) && panel_add_line(panel, bottom, problem);
}

static void pins_configure(const struct superlcd_keys *keys, struct panel *panel) {
    for (unsigned key = 0; key < keys->count; key++)
        panel_add_key(panel, "pin%u", keys->pins[key]);
    for (unsigned pin = 0; pin < SUPERLCD_PINS; pin++)
        if (!(keys->mask >> pin & 1))
            panel_add_switch(panel, SWITCH_OUTPUTS, "%u", pin);
    panel->key_releases = keys->count > 0;
    panel->check_interval = keys->count > 0 ? KEY_INTERVAL : IDLE_INTERVAL;
}

static bool configure(void *state, const struct setup *setup, struct panel *panel,
                      struct problem *problem) {
    struct superlcd *lcd = state;
    if (!lines_configure(lcd, setup->options, panel, problem) ||
        !superlcd_keys_parse(setup->options[OPTION_KEYS].text, &lcd->keys, problem))
        return false;

    pins_configure(&lcd->keys, panel);
    superlcd_sensors_add(panel);
    panel->graph_params = superlcd_graph_params;
    panel->backlight = true;
    panel->refresh_interval = (usec_t)(setup->options[OPTION_REFRESH].number * SECOND);
    return true;
}

static void forget(void *state) {
    struct superlcd *lcd = state;
    superlcd_shadow_forget(&lcd->shadow);
    lcd->cleared_mode = SUPERLCD_UNKNOWN;
    lcd->misses = 0;
}

static bool plan(void *state, struct dialog *dialog) {
    struct superlcd *lcd = state;
    const struct job *job = &dialog->job;
    bool first = dialog->step == 0;
    if (!first && lcd->misses > 0)
        return superlcd_command_pursue(lcd, dialog);

    switch (job->kind) {
    case JOB_HELLO:
    case JOB_CHECK:
        return first &&
               superlcd_command_send(lcd, dialog, superlcd_sensor_command(SUPERLCD_SENSOR_PIN));
    case JOB_DRAW:
        return superlcd_draw(lcd, dialog);
    case JOB_READ:
        return first && superlcd_command_send(lcd, dialog, superlcd_sensor_command(job->sensor));
    case JOB_NATIVE:
        return first && superlcd_command_send(lcd, dialog, superlcd_native_command(job));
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
    .options = options,
    .natives = superlcd_natives,
    .emulator = &superlcd_emulator,
    .example = "keys = pin0:low pin3:high\n",
    .guesses = "columns = 20 ; check: the characters on a line\n",
    .state_size = sizeof(struct superlcd),
    .configure = configure,
    .forget = forget,
    .plan = plan,
    .overhear = overhear,
    .glyph = glyph,
    .check_native = superlcd_native_check,
};
