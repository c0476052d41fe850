/* A whole draw is one write: modes, text, settings, and the question that confirms them. */
#include "protocols/matrixorbital/adapter.h"
#include "protocols/matrixorbital/packets.h"

enum { VFD_LEVELS = 4, KEY_UP_AND_DOWN = 1 };

static bool is_backpack(const struct matrixorbital *adapter) {
    return adapter->module.traits & TRAIT_ADAFRUIT;
}

void matrixorbital_settings_forget(struct matrixorbital *adapter) {
    struct matrixorbital_settings *set = &adapter->set;
    if (!is_backpack(adapter) || adapter->overridden) {
        set->brightness = set->contrast = set->color = LCD_UNKNOWN;
        set->scroll_stopped = false;
    }
    adapter->overridden = false;
    set->lit = LCD_UNKNOWN;
    set->outputs.named = 0;
    set->text_modes = set->key_modes = false;
}

static void modes_put(struct matrixorbital *adapter, struct dialog *dialog) {
    struct matrixorbital_settings *planned = &adapter->planned;
    struct exchange *exchange = &dialog->exchange;
    if (dialog->job.frame && !planned->text_modes) {
        PUT_COMMAND(exchange, CODE_UNDERLINE_OFF);
        PUT_COMMAND(exchange, CODE_BLOCK_OFF);
        if (!is_backpack(adapter)) {
            PUT_COMMAND(exchange, CODE_AUTO_WRAP_ON);
            PUT_COMMAND(exchange, CODE_AUTO_SCROLL_OFF);
        }
        planned->text_modes = true;
    }
    if (adapter->module.key_letters[0] && !planned->key_modes) {
        PUT_COMMAND(exchange, CODE_AUTO_TRANSMIT_ON);
        PUT_COMMAND(exchange, CODE_AUTO_REPEAT, KEY_UP_AND_DOWN);
        planned->key_modes = true;
    }
}

/*
 * Writing the last cell scrolls the screen, and telling the backpack not to costs a write to its
 * EEPROM. So that waits until the cell is needed; a backspace from the first cell can blank it.
 */
static void last_cell_spare(struct matrixorbital *adapter, struct exchange *exchange) {
    struct lcd *lcd = &adapter->lcd;
    unsigned last = adapter->module.columns * adapter->module.rows - 1;
    if (adapter->planned.scroll_stopped || lcd->wanted.codes[last] == lcd->planned.codes[last])
        return;
    if (lcd->wanted.codes[last] != ' ') {
        PUT_COMMAND(exchange, CODE_AUTO_SCROLL_OFF);
        adapter->planned.scroll_stopped = true;
    } else if (!lcd->clear_first) {
        PUT_COMMAND(exchange, CODE_HOME, '\b');
        lcd->planned.codes[last] = ' ';
        lcd->planned.cursor = (int)last;
    }
}

static void step_put(const struct matrixorbital *adapter, const struct lcd_step *step,
                     struct exchange *exchange) {
    unsigned columns = adapter->module.columns;
    if (step->kind == LCD_CLEAR)
        PUT_COMMAND(exchange, CODE_CLEAR);
    else if (step->kind == LCD_DEFINE)
        PUT_COMMAND(exchange, CODE_DEFINE_CHARACTER, step->position);
    else if (step->moves && step->position == 0)
        PUT_COMMAND(exchange, CODE_HOME);
    else if (step->moves)
        PUT_COMMAND(exchange, CODE_SET_CURSOR, step->position % columns + 1,
                    step->position / columns + 1);
    exchange_append(exchange, step->bytes, step->length);
}

static void text_put(struct matrixorbital *adapter, struct dialog *dialog) {
    struct lcd_step step;
    lcd_begin(&adapter->lcd, &dialog->job);
    if (is_backpack(adapter))
        last_cell_spare(adapter, &dialog->exchange);
    while (lcd_next_step(&adapter->lcd, &step))
        step_put(adapter, &step, &dialog->exchange);
}

static void level_put(struct exchange *exchange, uint8_t code, int level, int *planned) {
    if (level != *planned)
        PUT_COMMAND(exchange, code, level);
    *planned = level;
}

/* It also lights the backlight, so it waits while that is to be dark. */
static void color_put(struct exchange *exchange, uint32_t color, int *planned) {
    if ((int)color != *planned)
        PUT_COMMAND(exchange, CODE_SET_COLOR, color >> 16, color >> 8 & 0xFF, color & 0xFF);
    *planned = (int)color;
}

/* Darkness is a command of its own, which leaves the stored level alone. */
static void light_put(struct matrixorbital *adapter, const struct settings *settings,
                      struct exchange *exchange) {
    struct matrixorbital_settings *planned = &adapter->planned;
    bool lit = settings->brightness > 0;
    if (lit && settings->color_given)
        color_put(exchange, settings->color, &planned->color);
    if (lit && settings->brightness_given && adapter->module.traits & TRAIT_VFD) {
        int step = (settings->brightness * VFD_LEVELS - 1) / 100;
        level_put(exchange, CODE_SET_VFD_BRIGHTNESS,
                  adapter->module.brightness_inverted ? step : VFD_LEVELS - 1 - step,
                  &planned->brightness);
    } else if (lit && settings->brightness_given) {
        level_put(exchange, CODE_SET_BRIGHTNESS, percent_to_level(settings->brightness, UINT8_MAX),
                  &planned->brightness);
    }
    if (lit && planned->lit != lit)
        PUT_COMMAND(exchange, CODE_DISPLAY_ON, 0);
    else if (planned->lit != lit)
        PUT_COMMAND(exchange, CODE_DISPLAY_OFF);
    planned->lit = lit;
}

static void outputs_put(struct matrixorbital *adapter, const struct switches *wanted,
                        struct exchange *exchange) {
    struct switches *planned = &adapter->planned.outputs;
    uint64_t stale = switches_due(*planned, *wanted);
    for (unsigned i = 0; i < adapter->module.outputs; i++) {
        if (!(stale >> i & 1))
            continue;
        bool on = (wanted->on >> i & 1) != adapter->module.outputs_inverted;
        PUT_COMMAND(exchange, on ? CODE_OUTPUT_ON : CODE_OUTPUT_OFF);
        if (adapter->module.numbers_outputs)
            exchange_append(exchange, BYTES(i + 1));
    }
    *planned = *wanted;
}

static enum verdict draw_judge(void *state, struct dialog *dialog) {
    struct matrixorbital *adapter = state;
    enum verdict verdict = matrixorbital_confirmation_judge(state, dialog);
    if (verdict == VERDICT_OK) {
        lcd_confirm(&adapter->lcd);
        adapter->set = adapter->planned;
    }
    return verdict;
}

bool matrixorbital_draw_plan(struct matrixorbital *adapter, struct dialog *dialog) {
    struct exchange *exchange = &dialog->exchange;
    const struct settings *settings = dialog->job.settings;
    if (dialog->job.repaint)
        matrixorbital_settings_forget(adapter);
    adapter->planned = adapter->set;
    if (dialog->job.frame && !adapter->module.answers && !adapter->planned.text_modes)
        matrixorbital_filler_put(exchange);
    if (adapter->planned.remembering)
        PUT_COMMAND(exchange, CODE_REMEMBER, false);
    adapter->planned.remembering = false;

    modes_put(adapter, dialog);
    text_put(adapter, dialog);
    if (!(dialog->job.withheld & KIND_LIGHT))
        light_put(adapter, settings, exchange);
    if (settings->contrast_given && adapter->module.traits & TRAIT_LCD)
        level_put(exchange, CODE_SET_CONTRAST, percent_to_level(settings->contrast, UINT8_MAX),
                  &adapter->planned.contrast);
    if (!(dialog->job.withheld & KIND_SWITCHES << SWITCH_OUTPUTS))
        outputs_put(adapter, &settings->switches[SWITCH_OUTPUTS], exchange);
    return exchange->length > 0 && matrixorbital_confirm(adapter, exchange, 0, draw_judge);
}
