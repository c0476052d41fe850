/* The Crystalfontz modules that speak in packets with a CRC. */
#include "protocols/crystalfontz/adapter.h"

#include <ctype.h>
#include <string.h>

#include "protocols/crystalfontz/emulator/emulator.h"

#define CHECK_INTERVAL (4 * SECOND)

/* A write costs its packet's overhead, its position and the answer. */
enum { MOVE_BYTES = 2 * PACKET_OVERHEAD + 2, CLEAR_BYTES = 2 * PACKET_OVERHEAD };
enum { SETUP_VERSION, SETUP_KEYS, SETUP_CANARY, SETUP_PROBES };

/* As long as a ping can be, to fill up a damaged packet that the module may be waiting on. */
static const uint8_t greeting[16] = "displayd is here";

static bool configure(void *state, const struct setup *setup, struct capabilities *capabilities,
                      struct problem *problem) {
    struct crystalfontz *adapter = state;
    const struct crystalfontz_module *module = &adapter->module;
    adapter->module = crystalfontz_options_read(setup);
    capabilities_name_model(capabilities, "%s", module->name);

    adapter->byte_order = module->byte_order;
    crystalfontz_sensors_add(module, capabilities);
    crystalfontz_keys_add(module, capabilities);
    if (module->family == CFA635)
        crystalfontz_leds_add(capabilities);
    capabilities->dimmable = capabilities->backlight = capabilities->contrast = true;
    capabilities->check_interval = CHECK_INTERVAL;
    capabilities->refresh_interval = value_duration(&setup->options[OPTION_REFRESH]);

    struct lcd_shape shape = {.charset = module->charset,
                              .columns = module->columns,
                              .rows = module->rows,
                              .by_row = true,
                              .move_cost = MOVE_BYTES,
                              .clear_cost = CLEAR_BYTES + LCD_CLEAR_TIME / wire_time(setup, 1)};
    return lcd_configure(&adapter->lcd, shape, capabilities, problem);
}

static void forget(void *state) {
    struct crystalfontz *adapter = state;
    lcd_forget(&adapter->lcd);
    crystalfontz_settings_forget(adapter);
    adapter->whole_lines = adapter->fans_refused = false;
    adapter->fans.mask = 0;
}

/* The version starts with the model, as in "CFA635:h1.5,v1.9". */
static int model_length(const struct packet *version) {
    int length = 0;
    while (length < version->length && isalnum(version->data[length]))
        length++;
    return length;
}

/* The option `model` for a version, or NULL with a warning. */
static const char *model_of(struct dialog *dialog, const struct packet *version) {
    char name[PACKET_MAX_DATA + 1] = "";
    memcpy(name, version->data, model_length(version));
    const char *model = crystalfontz_model_option(name);
    if (!model)
        dialog_warn(dialog, "it calls itself \"%s\", which is no known model", name);
    return model;
}

static enum verdict model_judge(void *state, struct dialog *dialog) {
    struct packet answer;
    enum verdict verdict = crystalfontz_hear(state, dialog, &answer);
    const char *model = verdict == VERDICT_OK ? model_of(dialog, &answer) : NULL;
    if (model)
        fields_put_text(&dialog->data, "model", model, strlen(model));
    return verdict;
}

/* An unknown model, such as a successor, is driven as the one in the config. */
static enum verdict version_judge(void *state, struct dialog *dialog) {
    const struct crystalfontz *adapter = state;
    const char *name = adapter->module.name;
    struct packet answer;
    enum verdict verdict = crystalfontz_hear(state, dialog, &answer);
    if (verdict != VERDICT_OK || memcmp(answer.data, name, strlen(name)) == 0 ||
        !model_of(dialog, &answer))
        return verdict;
    return dialog_refuse(dialog, "this is a %.*s, not a %s; change the option model",
                         model_length(&answer), (const char *)answer.data, name);
}

static bool setup_plan(struct crystalfontz *adapter, struct dialog *dialog) {
    struct exchange *exchange = &dialog->exchange;
    uint8_t all_keys = (1U << dialog->capabilities->key_count) - 1;
    if (dialog->step == SETUP_VERSION)
        return crystalfontz_ask(exchange, CFA_READ_VERSION, NULL, 0, PACKET_MAX_DATA,
                                version_judge);
    if (dialog->step == SETUP_KEYS)
        return crystalfontz_ask(exchange, CFA_REPORT_KEYS, BYTES(all_keys, all_keys), 0,
                                crystalfontz_lenient_judge);
    if (dialog->step == SETUP_CANARY)
        return crystalfontz_canary_plan(dialog);
    return crystalfontz_probes_find_plan(adapter, dialog->step - SETUP_PROBES, exchange);
}

static bool plan(void *state, struct dialog *dialog) {
    struct crystalfontz *adapter = state;
    switch (dialog->job.kind) {
    case JOB_HELLO:
        return dialog->step == 0 &&
               crystalfontz_ask(&dialog->exchange, CFA_PING, greeting, sizeof greeting,
                                sizeof greeting, crystalfontz_answer_judge);
    case JOB_SETUP:
        return setup_plan(adapter, dialog);
    case JOB_DRAW:
        return crystalfontz_draw_plan(adapter, dialog);
    case JOB_CHECK:
        return dialog->step == 0 ? crystalfontz_canary_check_plan(&dialog->exchange)
                                 : crystalfontz_fans_settle_plan(adapter, &dialog->exchange);
    case JOB_READ:
        return crystalfontz_read_plan(adapter, dialog);
    case JOB_NATIVE:
        return crystalfontz_native_plan(adapter, dialog);
    case JOB_IDENTIFY:
        return dialog->step == 0 && crystalfontz_ask(&dialog->exchange, CFA_READ_VERSION, NULL, 0,
                                                     PACKET_MAX_DATA, model_judge);
    default:
        return false;
    }
}

static enum glyph_support glyph(const void *state, const struct line *line, uint32_t code) {
    const struct crystalfontz *adapter = state;
    (void)line;
    return lcd_glyph(&adapter->lcd, code);
}

const struct protocol crystalfontz_protocol = {
    .name = "crystalfontz",
    .manufacturer = "Crystalfontz",
    .model = "CFA533, CFA631, CFA633 or CFA635",
    .wiring = {.transports = 1 << TRANSPORT_SERIAL, .bauds = (const unsigned[]){115200, 19200, 0}},
    .options = crystalfontz_options,
    .natives = crystalfontz_natives,
    .emulator = &crystalfontz_emulator,
    .example = "model = cfa635\n",
    .demo = "{\"line1\": [{\"icon\": \"hourglass\"}, \" Tea is ready in\"], "
            "\"line2\": {\"text\": [{\"countdown\": 300}], \"size\": 3}, "
            "\"align\": \"center\"}",
    .demo_rank = 1,
    .guesses = "model = cfa635 ; check: the nearest of cfa533, cfa631, cfa633 and cfa635\n",
    .telling_glyphs = u"°ä@$[]_€",
    .state_size = sizeof(struct crystalfontz),
    .configure = configure,
    .forget = forget,
    .plan = plan,
    .overhear = crystalfontz_overhear,
    .glyph = glyph,
    .check_native = crystalfontz_native_check,
};
