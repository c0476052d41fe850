/*
 * Setting up and drawing go through the same stages. The last reads the address counter: a lost
 * nibble or a restart leaves it wrong. Without R/W, each repaint starts from the first stage.
 */
#include "protocols/hd44780/adapter.h"

enum {
    EIGHT_BITS = 0x3,
    FOUR_BITS = 0x2,
    TWO_LINES = LCD_FUNCTION_SET | 0x08,
    SHOW_WITHOUT_CURSOR = LCD_DISPLAY_CONTROL | 0x04,
    ADVANCE_WITHOUT_SHIFT = LCD_ENTRY_MODE | 0x02,
    TELLING_POSITION = 0x12,
    NOTHING_DRIVEN = 0xFF,
};

static void put_instruction(struct hd44780 *adapter, struct exchange *exchange, uint8_t code) {
    hd44780_put_byte(&adapter->port, exchange, REGISTER_INSTRUCTION, code);
}

static uint8_t address_of(unsigned position) {
    return position / HD44780_LINE_LENGTH % 2 * HD44780_LINE_2 + position % HD44780_LINE_LENGTH;
}

static bool plan_pause(struct exchange *exchange, usec_t pause) {
    exchange->pause = pause;
    return true;
}

/* Whatever the mode and the phase, three such nibbles select eight bits. None of it clears. */
static bool plan_synchronise(struct hd44780 *adapter, struct exchange *exchange) {
    static const usec_t pauses[] = {5 * MSEC, 200, 0};
    unsigned round = adapter->stage++ - STAGE_SYNCHRONISE;
    hd44780_put_nibble(&adapter->port, exchange, REGISTER_INSTRUCTION, EIGHT_BITS);
    if (adapter->stage == STAGE_MODES)
        hd44780_put_nibble(&adapter->port, exchange, REGISTER_INSTRUCTION, FOUR_BITS);
    return plan_pause(exchange, pauses[round]);
}

static enum verdict judge_modes(void *state, struct dialog *dialog) {
    struct hd44780 *adapter = state;
    (void)dialog;
    adapter->modes_set = true;
    return VERDICT_OK;
}

/* Going home also undoes a shift of the display. */
static bool plan_modes(struct hd44780 *adapter, struct exchange *exchange) {
    put_instruction(adapter, exchange, TWO_LINES);
    put_instruction(adapter, exchange, SHOW_WITHOUT_CURSOR);
    put_instruction(adapter, exchange, ADVANCE_WITHOUT_SHIFT);
    put_instruction(adapter, exchange, LCD_RETURN_HOME);
    adapter->lcd.planned.cursor = 0;
    adapter->stage = STAGE_WRITE;
    exchange->judge = judge_modes;
    return plan_pause(exchange, HD44780_SLOW_TIME);
}

/* An LCD that fell back to eight bits offers the same nibble twice, so the two must differ. */
static void prepare_reading(struct hd44780 *adapter, struct exchange *exchange) {
    int *cursor = &adapter->lcd.planned.cursor;
    if (*cursor < 0 || address_of(*cursor) >> 4 == (address_of(*cursor) & 0xF)) {
        *cursor = TELLING_POSITION;
        put_instruction(adapter, exchange, LCD_SET_DDRAM_ADDRESS | address_of(*cursor));
    }
    adapter->address = address_of(*cursor);
    adapter->reading = (struct hd44780_reading){REGISTER_INSTRUCTION, .length = 1};
    adapter->stage = STAGE_VERIFY;
}

/* Where R/W is tied low, the attempt to read has only set the address. */
static enum verdict judge_probe(void *state, struct dialog *dialog) {
    struct hd44780 *adapter = state;
    uint8_t read = adapter->reading.bytes[0];
    if (read == adapter->address)
        adapter->readable = true;
    else if (read != NOTHING_DRIVEN || adapter->readable)
        return dialog_refuse(dialog,
                             "the LCD's address reads as %02X, not %02X; check its pins and the "
                             "option backpack, or set read_back = false",
                             read, adapter->address);
    else if (!adapter->probed)
        dialog_warn(dialog, "the LCD cannot be read, so only a refresh heals it; if it shows "
                            "nothing, check the option backpack and the contrast trimmer");
    adapter->probed = true;
    return VERDICT_OK;
}

bool hd44780_plan_setup(struct hd44780 *adapter, struct dialog *dialog) {
    struct exchange *exchange = &dialog->exchange;
    if (dialog->step == 0)
        adapter->stage = STAGE_SYNCHRONISE;
    if (adapter->stage < STAGE_MODES)
        return plan_synchronise(adapter, exchange);
    if (adapter->stage == STAGE_MODES)
        return plan_modes(adapter, exchange);
    if (!adapter->module.read_back)
        return false;
    if (adapter->stage == STAGE_WRITE)
        prepare_reading(adapter, exchange);
    return hd44780_plan_reading(adapter, exchange, judge_probe);
}

static enum verdict judge_written(void *state, struct dialog *dialog) {
    struct hd44780 *adapter = state;
    (void)dialog;
    lcd_confirm(&adapter->lcd);
    return VERDICT_OK;
}

static enum verdict judge_address(void *state, struct dialog *dialog) {
    struct hd44780 *adapter = state;
    if (adapter->reading.bytes[0] != adapter->address)
        return dialog_lose(dialog, "the LCD lost a nibble or its power");
    dialog->report.checked = true;
    return judge_written(state, dialog);
}

static void put_step(struct hd44780 *adapter, const struct lcd_step *step,
                     struct exchange *exchange) {
    if (step->kind == LCD_DEFINE)
        put_instruction(adapter, exchange, LCD_SET_CGRAM_ADDRESS | step->position * CHARSET_ROWS);
    else if (step->moves)
        put_instruction(adapter, exchange, LCD_SET_DDRAM_ADDRESS | address_of(step->position));
    for (size_t i = 0; i < step->length; i++)
        hd44780_put_byte(&adapter->port, exchange, REGISTER_DATA, step->bytes[i]);
}

static bool plan_write(struct hd44780 *adapter, struct dialog *dialog) {
    struct exchange *exchange = &dialog->exchange;
    struct lcd_step step;
    hd44780_put_backlight(&adapter->port, exchange, dialog->job.settings->brightness > 0);
    while (lcd_next_step(&adapter->lcd, &step)) {
        if (step.kind == LCD_CLEAR) {
            put_instruction(adapter, exchange, LCD_CLEAR_DISPLAY);
            return plan_pause(exchange, HD44780_SLOW_TIME);
        }
        put_step(adapter, &step, exchange);
    }
    if (exchange->length == 0 && dialog->step == 0)
        return false;
    if (adapter->readable && dialog->job.frame) {
        prepare_reading(adapter, exchange);
        return hd44780_plan_reading(adapter, exchange, judge_address);
    }
    adapter->stage = STAGE_DONE;
    if (exchange->length == 0)
        lcd_confirm(&adapter->lcd);
    return exchange->length > 0 && exchange_expect(exchange, 0, 0, judge_written);
}

static enum hd44780_stage first_stage(const struct hd44780 *adapter, const struct job *job) {
    if (!job->frame || (adapter->modes_set && !job->repaint))
        return STAGE_WRITE;
    return adapter->readable && adapter->modes_set ? STAGE_MODES : STAGE_SYNCHRONISE;
}

bool hd44780_plan_draw(struct hd44780 *adapter, struct dialog *dialog) {
    if (dialog->step == 0) {
        lcd_begin(&adapter->lcd, &dialog->job);
        adapter->stage = first_stage(adapter, &dialog->job);
    }
    if (adapter->stage < STAGE_MODES)
        return plan_synchronise(adapter, &dialog->exchange);
    if (adapter->stage == STAGE_MODES)
        return plan_modes(adapter, &dialog->exchange);
    if (adapter->stage == STAGE_WRITE)
        return plan_write(adapter, dialog);
    return adapter->stage == STAGE_VERIFY &&
           hd44780_plan_reading(adapter, &dialog->exchange, judge_address);
}
