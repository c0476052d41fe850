/* Matrix Orbital's character LCDs and VFDs, and Adafruit's backpack. */
#include "protocols/matrixorbital/adapter.h"

#include <string.h>

#include "protocols/matrixorbital/emulator/emulator.h"
#include "protocols/matrixorbital/packets.h"

#define CHECK_INTERVAL (4 * SECOND)
#define BACKPACK_BOOT_TIME (1400 * MSEC)

enum { MOVE_BYTES = 4, CLEAR_BYTES = 2 };

static bool configure(void *state, const struct setup *setup, struct capabilities *capabilities,
                      struct problem *problem) {
    struct matrixorbital *adapter = state;
    const struct matrixorbital_module *module = &adapter->module;
    if (!matrixorbital_options_read(setup, &adapter->module, problem))
        return false;
    adapter->set.brightness = adapter->set.contrast = LCD_UNKNOWN;

    for (size_t key = 0; module->key_letters[key]; key++)
        capabilities_add_key(capabilities, "%s", module->key_names[key]);
    for (unsigned output = 1; output <= module->outputs; output++)
        capabilities_add_switch(capabilities, SWITCH_OUTPUTS, "%u", output);
    capabilities->key_releases = capabilities->key_count > 0;
    capabilities->dimmable = capabilities->backlight = true;
    capabilities->contrast = module->traits & TRAIT_LCD;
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

/*
 * A key sends its letter when it goes down, and the small letter when it comes up. The module
 * forgets to do the latter when it restarts, so a second press in a row gives a restart away.
 */
static enum verdict key_take(struct matrixorbital *adapter, struct dialog *dialog, uint8_t byte) {
    const char *letters = adapter->module.key_letters;
    bool down = byte < 'a';
    const char *letter = strchr(letters, down ? byte : byte - ('a' - 'A'));
    if (!letter || !*letter)
        return VERDICT_OK;
    unsigned key = letter - letters;
    bool was_down = adapter->keys_down >> key & 1;
    if (was_down)
        dialog_report_key(dialog, key, false);
    if (down)
        dialog_report_key(dialog, key, true);
    adapter->keys_down = (adapter->keys_down & ~(1U << key)) | (uint32_t)down << key;
    if (was_down && down && adapter->set.key_modes)
        return dialog_lose(dialog, "the keypad no longer reports releases; it may have restarted");
    return VERDICT_OK;
}

static enum verdict keys_take(struct matrixorbital *adapter, struct dialog *dialog, size_t count) {
    enum verdict verdict = VERDICT_OK;
    for (size_t i = 0; i < count; i++)
        if (key_take(adapter, dialog, dialog->input[i]) == VERDICT_LOST)
            verdict = VERDICT_LOST;
    dialog_consume(dialog, count);
    return verdict;
}

/* What was sent while the backpack had no power is lost. It does not store an equal level again. */
static enum verdict banner_take(struct matrixorbital *adapter, struct dialog *dialog) {
    if (!matrixorbital_has_banner(dialog)) {
        matrixorbital_banner_await(dialog);
        return VERDICT_OK;
    }
    dialog_consume(dialog, dialog->input_length);
    adapter->booting = adapter->overridden = true;
    return dialog_lose(dialog, "the backpack restarted");
}

static enum verdict overhear(void *state, struct dialog *dialog) {
    struct matrixorbital *adapter = state;
    if (adapter->module.traits & TRAIT_ADAFRUIT)
        return banner_take(adapter, dialog);
    return keys_take(adapter, dialog, dialog->input_length);
}

bool matrixorbital_confirm(const struct matrixorbital *adapter, struct exchange *exchange,
                           usec_t wait, judge_fn *judge) {
    if (!adapter->module.answers)
        return exchange_expect(exchange, 0, wait, judge);
    PUT_COMMAND(exchange, CODE_READ_MODULE_TYPE);
    return exchange_expect(exchange, 1, wait + MATRIXORBITAL_ANSWER_TIME, judge);
}

/* If a key has the same code as the module, it does not matter which of the two is taken first. */
enum verdict matrixorbital_confirmation_judge(void *state, struct dialog *dialog) {
    struct matrixorbital *adapter = state;
    if (!adapter->module.answers)
        return VERDICT_OK;
    const uint8_t *answer = memchr(dialog->input, adapter->module_type, dialog->input_length);
    size_t keys = answer ? (size_t)(answer - dialog->input) : dialog->input_length;
    if (keys_take(adapter, dialog, keys) == VERDICT_LOST)
        return VERDICT_LOST;
    if (!answer)
        return VERDICT_WAIT;
    dialog_consume(dialog, 1);
    dialog->report.checked = true;
    return VERDICT_OK;
}

/* No key sends the same byte twice in a row that fast. */
static enum verdict hello_judge(void *state, struct dialog *dialog) {
    struct matrixorbital *adapter = state;
    for (size_t i = 0; i + 1 < dialog->input_length; i++) {
        if (dialog->input[i] != dialog->input[i + 1])
            continue;
        adapter->module_type = dialog->input[i];
        adapter->greeted = true;
        keys_take(adapter, dialog, i);
        dialog_consume(dialog, 2);
        return VERDICT_OK;
    }
    return VERDICT_WAIT;
}

static enum verdict boot_judge(void *state, struct dialog *dialog) {
    struct matrixorbital *adapter = state;
    (void)dialog;
    adapter->booting = false;
    return VERDICT_OK;
}

static bool hello_plan(struct matrixorbital *adapter, struct exchange *exchange) {
    if (!adapter->module.answers)
        return adapter->booting && exchange_expect(exchange, 0, BACKPACK_BOOT_TIME, boot_judge);
    if (adapter->greeted)
        matrixorbital_filler_put(exchange);
    PUT_COMMAND(exchange, CODE_READ_MODULE_TYPE);
    PUT_COMMAND(exchange, CODE_READ_MODULE_TYPE);
    return exchange_expect(exchange, 2, MATRIXORBITAL_ANSWER_TIME, hello_judge);
}

static bool plan(void *state, struct dialog *dialog) {
    struct matrixorbital *adapter = state;
    if (dialog->step > 0)
        return false;
    switch (dialog->job.kind) {
    case JOB_HELLO:
        return hello_plan(adapter, &dialog->exchange);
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
    .guesses = "model = lk ; check: lk, vk, lcd or vfd, as the part number starts\n"
               "columns = 20 ; check: the characters in a row\n"
               "rows = 4 ; check: the number of rows\n",
    .state_size = sizeof(struct matrixorbital),
    .configure = configure,
    .forget = forget,
    .plan = plan,
    .overhear = overhear,
    .glyph = glyph,
    .check_native = matrixorbital_native_check,
};
