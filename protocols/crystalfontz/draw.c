/* A draw is one packet after another, until nothing differs. */
#include <string.h>

#include "protocols/crystalfontz/adapter.h"

enum { LIVE_DISPLAYS = 8, FULL_DUTY = 100, POSITION_BYTES = 2 };
enum { SIXTEEN_BY_TWO = CFA533 | CFA633 };

/* The GPIO pin of each LED, from the top. */
static const uint8_t led_pins[CRYSTALFONTZ_LEDS] = {11, 9, 7, 5, 12, 10, 8, 6};

void crystalfontz_leds_add(struct capabilities *capabilities) {
    for (unsigned i = 0; i < CRYSTALFONTZ_LEDS; i++)
        capabilities_add_switch(capabilities, SWITCH_LEDS, "%s%u", i < 4 ? "green" : "red",
                                i % 4 + 1);
}

void crystalfontz_settings_forget(struct crystalfontz *adapter) {
    adapter->set =
        (struct crystalfontz_settings){.brightness = LCD_UNKNOWN, .contrast = LCD_UNKNOWN};
}

static void step_confirm(struct crystalfontz *adapter) {
    lcd_confirm(&adapter->lcd);
    adapter->set = adapter->planned;
}

static enum verdict step_judge(void *state, struct dialog *dialog) {
    struct crystalfontz *adapter = state;
    enum verdict verdict = crystalfontz_answer_judge(state, dialog);
    if (verdict == VERDICT_OK)
        step_confirm(adapter);
    if (verdict != VERDICT_REFUSED || dialog->exchange.bytes[0] != CFA_WRITE ||
        !(adapter->module.family & SIXTEEN_BY_TWO))
        return verdict;
    adapter->whole_lines = true;
    adapter->lcd.planned = adapter->lcd.shown;
    return VERDICT_OK;
}

/* Firmware that refuses to stop an overlay has none. */
static enum verdict overlay_judge(void *state, struct dialog *dialog) {
    if (crystalfontz_answer_judge(state, dialog) == VERDICT_WAIT)
        return VERDICT_WAIT;
    step_confirm(state);
    return VERDICT_OK;
}

/* The boot state may hold a cursor, live readings or key legends, all drawn over the text. */
static bool modes_plan(struct crystalfontz *adapter, struct exchange *exchange) {
    struct crystalfontz_settings *planned = &adapter->planned;
    if (!planned->cursor_hidden) {
        planned->cursor_hidden = true;
        return crystalfontz_ask(exchange, CFA_SET_CURSOR_STYLE, BYTES(0), 0, step_judge);
    }
    if (adapter->module.family & SIXTEEN_BY_TWO && planned->overlays_stopped < LIVE_DISPLAYS) {
        uint8_t slot = planned->overlays_stopped++;
        return crystalfontz_ask(exchange, CFA_SET_LIVE_DISPLAY, BYTES(slot, 0), 0, overlay_judge);
    }
    if (adapter->module.family == CFA631 && planned->overlays_stopped == 0) {
        planned->overlays_stopped++;
        return crystalfontz_ask(exchange, CFA_SET_KEY_LEGENDS, BYTES(0), 0, overlay_judge);
    }
    return false;
}

static bool line_plan(struct crystalfontz *adapter, unsigned row, struct exchange *exchange) {
    unsigned columns = adapter->module.columns;
    uint8_t data[PACKET_MAX_DATA];
    for (unsigned i = row * columns; i < (row + 1) * columns; i++)
        data[i % columns] = adapter->lcd.planned.codes[i] = adapter->lcd.wanted.codes[i];
    return crystalfontz_ask(exchange, CFA_SET_LINE_1 + row, data, columns, 0, step_judge);
}

static bool text_plan(struct crystalfontz *adapter, struct exchange *exchange) {
    unsigned columns = adapter->module.columns;
    struct lcd_step step;
    if (!lcd_next_step(&adapter->lcd, &step))
        return false;
    if (step.kind == LCD_CLEAR)
        return crystalfontz_ask(exchange, CFA_CLEAR, NULL, 0, 0, step_judge);
    if (step.kind == LCD_WRITE && adapter->module.family & SIXTEEN_BY_TWO &&
        (adapter->whole_lines || POSITION_BYTES + step.length > columns))
        return line_plan(adapter, step.position / columns, exchange);

    bool defines = step.kind == LCD_DEFINE;
    uint8_t data[PACKET_MAX_DATA] = {step.position % columns, step.position / columns};
    size_t header = defines ? 1 : POSITION_BYTES;
    memcpy(data + header, step.bytes, step.length);
    return crystalfontz_ask(exchange, defines ? CFA_DEFINE_CHARACTER : CFA_WRITE, data,
                            header + step.length, 0, step_judge);
}

static bool level_plan(struct exchange *exchange, uint8_t command, int level, int *planned) {
    if (level == *planned)
        return false;
    *planned = level;
    return crystalfontz_ask(exchange, command, BYTES(level), 0, step_judge);
}

static bool leds_plan(struct switches *planned, const struct switches *wanted,
                      struct exchange *exchange) {
    uint64_t stale = switches_due(*planned, *wanted);
    for (unsigned i = 0; i < CRYSTALFONTZ_LEDS; i++) {
        uint64_t bit = UINT64_C(1) << i;
        if (!(stale & bit))
            continue;
        planned->named |= bit;
        planned->on = (planned->on & ~bit) | (wanted->on & bit);
        return crystalfontz_ask(exchange, CFA_SET_GPIO,
                                BYTES(led_pins[i], wanted->on & bit ? FULL_DUTY : 0), 0,
                                step_judge);
    }
    return false;
}

bool crystalfontz_draw_plan(struct crystalfontz *adapter, struct dialog *dialog) {
    struct exchange *exchange = &dialog->exchange;
    struct crystalfontz_settings *planned = &adapter->planned;
    const struct settings *settings = dialog->job.settings;
    int contrast = percent_to_level(settings->contrast, adapter->module.max_contrast);
    if (dialog->step == 0) {
        if (dialog->job.repaint)
            crystalfontz_settings_forget(adapter);
        lcd_begin(&adapter->lcd, &dialog->job);
    }
    *planned = adapter->set;
    return (dialog->job.frame && modes_plan(adapter, exchange)) || text_plan(adapter, exchange) ||
           (!(dialog->job.withheld & KIND_LIGHT) &&
            level_plan(exchange, CFA_SET_BACKLIGHT, settings->brightness, &planned->brightness)) ||
           (settings->contrast_given &&
            level_plan(exchange, CFA_SET_CONTRAST, contrast, &planned->contrast)) ||
           (!(dialog->job.withheld & KIND_SWITCHES << SWITCH_LEDS) &&
            leds_plan(&planned->leds, &settings->switches[SWITCH_LEDS], exchange));
}
