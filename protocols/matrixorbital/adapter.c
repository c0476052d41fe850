/* Matrix Orbital's character LCDs and VFDs, and Adafruit's backpack. */
#include "protocols/matrixorbital/adapter.h"

#include <ctype.h>

#include "protocols/matrixorbital/emulator/emulator.h"
#include "protocols/matrixorbital/packets.h"

#define CHECK_INTERVAL (4 * SECOND)

enum { MOVE_BYTES = 4, CLEAR_BYTES = 2 };

static void model_name(const struct matrixorbital_module *module,
                       struct capabilities *capabilities) {
    if (module->traits & TRAIT_ADAFRUIT) {
        capabilities->manufacturer = "Adafruit";
        capabilities_name_model(capabilities, "USB + serial backpack %ux%u", module->columns,
                                module->rows);
        return;
    }
    capabilities_name_model(capabilities, "%s %ux%u", module->model, module->columns, module->rows);
    for (char *letter = capabilities->model; *letter != ' '; letter++)
        *letter = (char)toupper((unsigned char)*letter);
}

static bool configure(void *state, const struct setup *setup, struct capabilities *capabilities,
                      struct problem *problem) {
    struct matrixorbital *adapter = state;
    const struct matrixorbital_module *module = &adapter->module;
    if (!matrixorbital_options_read(setup, &adapter->module, problem))
        return false;
    adapter->set.brightness = adapter->set.contrast = adapter->set.color = LCD_UNKNOWN;

    model_name(module, capabilities);
    for (size_t key = 0; module->key_letters[key]; key++)
        capabilities_add_key(capabilities, "%s", module->key_names[key]);
    for (unsigned output = 1; output <= module->outputs; output++)
        capabilities_add_switch(capabilities, SWITCH_OUTPUTS, "%u", output);
    capabilities->key_releases = capabilities->key_count > 0;
    capabilities->dimmable = capabilities->backlight = true;
    capabilities->contrast = module->traits & TRAIT_LCD;
    capabilities->color_levels = module->traits & TRAIT_ADAFRUIT ? UINT8_MAX + 1 : 0;
    capabilities->settings_wear = module->traits & TRAIT_ADAFRUIT;
    capabilities->check_interval = module->answers ? CHECK_INTERVAL : 0;
    capabilities->refresh_interval = value_duration(&setup->options[OPTION_REFRESH]);

    struct lcd_shape shape = {.charset = module->charset,
                              .escape = CODE_ESCAPE,
                              .columns = module->columns,
                              .rows = module->rows,
                              .move_cost = MOVE_BYTES,
                              .clear_cost = CLEAR_BYTES + LCD_CLEAR_TIME / wire_time(setup, 1)};
    return lcd_configure(&adapter->lcd, shape, capabilities, problem);
}

static void forget(void *state) {
    struct matrixorbital *adapter = state;
    lcd_forget(&adapter->lcd);
    matrixorbital_settings_forget(adapter);
}

static bool plan(void *state, struct dialog *dialog) {
    struct matrixorbital *adapter = state;
    if (dialog->step > 0 && dialog->job.kind != JOB_NATIVE)
        return false;
    switch (dialog->job.kind) {
    case JOB_HELLO:
        return matrixorbital_hello_plan(adapter, &dialog->exchange);
    case JOB_DRAW:
        return matrixorbital_draw_plan(adapter, dialog);
    case JOB_CHECK:
        return adapter->module.answers && matrixorbital_confirm(adapter, &dialog->exchange, 0,
                                                                matrixorbital_confirmation_judge);
    case JOB_NATIVE:
        return matrixorbital_native_plan(adapter, dialog);
    case JOB_IDENTIFY:
        return matrixorbital_identity_plan(&dialog->exchange);
    default:
        return false;
    }
}

static enum glyph_support glyph(const void *state, const struct line *line, uint32_t code) {
    const struct matrixorbital *adapter = state;
    (void)line;
    return lcd_glyph(&adapter->lcd, code);
}

const struct protocol matrixorbital_protocol = {
    .name = "matrixorbital",
    .manufacturer = "Matrix Orbital",
    .model = "Character LCD or VFD",
    .wiring = {.transports = 1 << TRANSPORT_SERIAL,
               .bauds = (const unsigned[]){19200, 9600, 115200, 57600, 38400, 4800, 2400, 1200, 0}},
    .options = matrixorbital_options,
    .natives = matrixorbital_natives,
    .emulator = &matrixorbital_emulator,
    .example = "model = lk\nkeys = B:up H:down D:left C:right E:enter\n",
    .demo = "{\"line1\": [\"Küche\", {\"fill\": \".\"}, \"21.5°C\"], "
            "\"line2\": [\"Кухня\", {\"fill\": \" \"}, {\"icon\": \"lock\"}], "
            "\"line3\": [\"Disk \", {\"bar\": 42}, \" 42%\"], "
            "\"line4\": \"Text that is too long for its line scrolls\"}",
    .guesses = "model = lk ; check: lk, vk, lcd or vfd, as the part number starts\n"
               "columns = 20 ; check: the characters in a row\n"
               "rows = 4 ; check: the number of rows\n",
    .telling_glyphs = LCD_TELLING_GLYPHS,
    .state_size = sizeof(struct matrixorbital),
    .configure = configure,
    .forget = forget,
    .plan = plan,
    .overhear = matrixorbital_overhear,
    .glyph = glyph,
    .check_native = matrixorbital_native_check,
};
