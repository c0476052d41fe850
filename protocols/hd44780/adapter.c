/* An HD44780 character LCD behind a port expander on I2C. */
#include "protocols/hd44780/adapter.h"

#include "protocols/hd44780/emulator/emulator.h"

#define CHECK_INTERVAL (3 * SECOND)
#define POWER_ON_TIME (50 * MSEC)

/* A cell is four bytes on the bus, a move six, and clearing as long as about 30. */
enum { MOVE_COST = 1, CLEAR_COST = 7 };

/*
 * The controller knows two lines, of which rows 3 and 4 show the rest. Each place where a 16x1 may
 * have one of its halves counts as a row.
 */
static struct lcd_shape shape_of(const struct hd44780_module *module) {
    enum { LINE_2 = HD44780_LINE_LENGTH };
    unsigned columns = module->columns, half = columns / 2;
    switch (module->right_half) {
    case HALF_IN_LINE_2:
        return (struct lcd_shape){.columns = half, .rows = 2, .row_starts = {0, LINE_2}};
    case HALF_IN_EITHER:
        return (struct lcd_shape){.columns = half, .rows = 3, .row_starts = {0, half, LINE_2}};
    default:
        return (struct lcd_shape){.columns = columns,
                                  .rows = module->rows,
                                  .row_starts = {0, LINE_2, columns, LINE_2 + columns}};
    }
}

static bool configure(void *state, const struct setup *setup, struct capabilities *capabilities,
                      struct problem *problem) {
    struct hd44780 *adapter = state;
    const struct hd44780_module *module = &adapter->module;
    if (!hd44780_options_read(setup, &adapter->module, problem))
        return false;
    adapter->address_suits_mcp = setup->address <= MCP_LAST_ADDRESS;
    adapter->port.pins = module->pins;
    adapter->port.levels = module->pins.lit_when_low ? 0 : module->pins.backlight;
    capabilities_name_model(capabilities, "HD44780 %ux%u", module->columns, module->rows);
    capabilities->backlight = true;
    capabilities->check_interval = CHECK_INTERVAL;
    capabilities->refresh_interval = value_duration(&setup->options[OPTION_REFRESH]);
    if (hd44780_has(adapter, EXPANDER_MCP23017))
        hd44780_plate_configure(capabilities);

    struct lcd_shape shape = shape_of(module);
    shape.charset = module->charset;
    shape.move_cost = MOVE_COST;
    shape.clear_cost = CLEAR_COST;
    if (!lcd_configure(&adapter->lcd, shape, capabilities, problem))
        return false;
    /* A user sees the halves as one line. */
    capabilities->line_count = module->rows;
    capabilities->lines[0].columns = module->columns;
    return true;
}

static void forget(void *state) {
    struct hd44780 *adapter = state;
    lcd_forget(&adapter->lcd);
    adapter->modes_set = false;
}

/* The backlight's pin says nothing: it drives a transistor, which may hold it low. */
static enum verdict hello_judge(void *state, struct dialog *dialog) {
    struct hd44780 *adapter = state;
    if (dialog->input_length == 0)
        return VERDICT_WAIT;
    uint8_t backlight = adapter->module.pins.backlight;
    if (hd44780_has(adapter, EXPANDER_PCF8574))
        adapter->port.levels = (dialog->input[0] & ~backlight) | (adapter->port.levels & backlight);
    dialog_consume(dialog, dialog->input_length);
    dialog->exchange.pause = POWER_ON_TIME;
    return VERDICT_OK;
}

static bool plan(void *state, struct dialog *dialog) {
    struct hd44780 *adapter = state;
    hd44780_port_set_clock(&adapter->port, dialog->bus.clock);
    switch (dialog->job.kind) {
    case JOB_HELLO:
        return dialog->step == 0 && exchange_expect(&dialog->exchange, 1, 0, hello_judge);
    case JOB_SETUP:
        return hd44780_setup_plan(adapter, dialog);
    case JOB_DRAW:
        return hd44780_draw_plan(adapter, dialog);
    case JOB_CHECK:
        return dialog->step == 0 && hd44780_expander_check_plan(adapter, &dialog->exchange);
    case JOB_NATIVE:
        return hd44780_native_plan(adapter, dialog);
    case JOB_IDENTIFY:
        return dialog->step == 0 && hd44780_expander_identify_plan(&dialog->exchange);
    default:
        return false;
    }
}

static enum glyph_support glyph(const void *state, const struct line *line, uint32_t code) {
    const struct hd44780 *adapter = state;
    (void)line;
    return lcd_glyph(&adapter->lcd, code);
}

const struct protocol hd44780_protocol = {
    .name = "hd44780",
    .manufacturer = "Hitachi",
    .model = "HD44780 with an I2C backpack",
    .wiring = {.transports = 1 << TRANSPORT_I2C,
               .bus_clock = 100000,
               .address_min = 0x20,
               .address_max = 0x3F,
               .address_default = PCF_USUAL_ADDRESS,
               .address_for = hd44780_usual_address},
    .options = hd44780_options,
    .natives = hd44780_natives,
    .emulator = &hd44780_emulator,
    .example = "columns = 16\nrows = 2\nbackpack = adafruit_plate\n",
    .demo = "{\"line1\": [{\"icon\": \"home\"}, \" Hall\", {\"fill\": \" \"}, \"20.5°C\"], "
            "\"line2\": [{\"icon\": \"drop\"}, \" \", {\"bar\": 64}, \" 64%\"], "
            "\"color\": \"#00ffff\"}",
    .demo_rank = 2,
    .guesses = "columns = 16 ; check: the characters in a row\n"
               "rows = 2 ; check: the number of rows\n",
    .telling_glyphs = LCD_TELLING_GLYPHS,
    .state_size = sizeof(struct hd44780),
    .configure = configure,
    .forget = forget,
    .plan = plan,
    .overhear = hd44780_keys_overhear,
    .plan_poll = hd44780_keys_poll_plan,
    .glyph = glyph,
    .check_native = hd44780_native_check,
};
