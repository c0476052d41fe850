/*
 * Setting up and drawing go through the same stages. The last reads the address counter: a lost
 * nibble or a restart leaves it wrong. Without R/W, each repaint starts from the first stage.
 * Behind an MCP, the last stage checks that instead.
 */
#include <string.h>

#include "protocols/hd44780/adapter.h"

enum {
    EIGHT_BITS = 0x3,
    FOUR_BITS = 0x2,
    TWO_LINES = LCD_FUNCTION_SET | 0x08,
    SHOW_WITHOUT_CURSOR = LCD_DISPLAY_CONTROL | 0x04,
    ADVANCE_WITHOUT_SHIFT = LCD_ENTRY_MODE | 0x02,
    TELLING_POSITION = 0x12,
    NOTHING_DRIVEN = 0xFF,
    LONGEST_STEP = 2 * HD44780_LINE_LENGTH + 3, /* with its move, and the start of a reading */
};

static void instruction_put(struct hd44780 *adapter, struct exchange *exchange, uint8_t code) {
    hd44780_byte_put(&adapter->port, exchange, REGISTER_INSTRUCTION, code);
}

static uint8_t address_of(unsigned position) {
    return position / HD44780_LINE_LENGTH % 2 * HD44780_LINE_2 + position % HD44780_LINE_LENGTH;
}

static bool pause_plan(struct exchange *exchange, usec_t pause) {
    exchange->pause = pause;
    return true;
}

/* Whatever the mode and the phase, three such nibbles select eight bits. None of it clears. */
static bool synchronisation_plan(struct hd44780 *adapter, struct dialog *dialog) {
    static const usec_t pauses[] = {5 * MSEC, 200, 0};
    struct exchange *exchange = &dialog->exchange;
    if (hd44780_expander_setup_plan(adapter, dialog))
        return true;
    unsigned round = adapter->stage++ - STAGE_SYNCHRONISE;
    hd44780_nibble_put(&adapter->port, exchange, EIGHT_BITS);
    if (adapter->stage == STAGE_MODES)
        hd44780_nibble_put(&adapter->port, exchange, FOUR_BITS);
    return pause_plan(exchange, pauses[round]);
}

static enum verdict modes_judge(void *state, struct dialog *dialog) {
    struct hd44780 *adapter = state;
    (void)dialog;
    adapter->modes_set = true;
    return VERDICT_OK;
}

/* Going home also undoes a shift of the display. */
static bool modes_plan(struct hd44780 *adapter, struct exchange *exchange) {
    instruction_put(adapter, exchange, TWO_LINES);
    instruction_put(adapter, exchange, SHOW_WITHOUT_CURSOR);
    instruction_put(adapter, exchange, ADVANCE_WITHOUT_SHIFT);
    instruction_put(adapter, exchange, LCD_RETURN_HOME);
    adapter->lcd.planned.cursor = 0;
    adapter->stage = STAGE_WRITE;
    exchange->judge = modes_judge;
    return pause_plan(exchange, HD44780_SLOW_TIME);
}

/* An LCD that fell back to eight bits offers the same nibble twice, so the two must differ. */
static void reading_prepare(struct hd44780 *adapter, struct exchange *exchange) {
    int *cursor = &adapter->lcd.planned.cursor;
    if (*cursor < 0 || address_of(*cursor) >> 4 == (address_of(*cursor) & 0xF)) {
        *cursor = TELLING_POSITION;
        instruction_put(adapter, exchange, LCD_SET_DDRAM_ADDRESS | address_of(*cursor));
    }
    adapter->address = address_of(*cursor);
    adapter->reading = (struct hd44780_reading){REGISTER_INSTRUCTION, .length = 1};
    adapter->stage = STAGE_VERIFY;
}

/* Where R/W is tied low, the attempt to read has only set the address. */
static enum verdict probe_judge(void *state, struct dialog *dialog) {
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

bool hd44780_setup_plan(struct hd44780 *adapter, struct dialog *dialog) {
    struct exchange *exchange = &dialog->exchange;
    if (dialog->step == 0)
        adapter->stage = STAGE_SYNCHRONISE;
    if (adapter->stage < STAGE_MODES)
        return synchronisation_plan(adapter, dialog);
    if (adapter->stage == STAGE_MODES)
        return modes_plan(adapter, exchange);
    if (!adapter->module.read_back)
        return false;
    if (adapter->stage == STAGE_WRITE)
        reading_prepare(adapter, exchange);
    return hd44780_reading_plan(adapter, exchange, probe_judge);
}

static enum verdict write_judge(void *state, struct dialog *dialog) {
    struct hd44780 *adapter = state;
    (void)dialog;
    lcd_confirm(&adapter->lcd);
    return VERDICT_OK;
}

static enum verdict address_judge(void *state, struct dialog *dialog) {
    struct hd44780 *adapter = state;
    if (adapter->reading.bytes[0] != adapter->address)
        return dialog_lose(dialog, "the LCD lost a nibble or its power");
    dialog->report.checked = true;
    return write_judge(state, dialog);
}

static void step_put(struct hd44780 *adapter, const struct lcd_step *step,
                     struct exchange *exchange) {
    if (step->kind == LCD_DEFINE)
        instruction_put(adapter, exchange, LCD_SET_CGRAM_ADDRESS | step->position * CHARSET_ROWS);
    else if (step->moves)
        instruction_put(adapter, exchange, LCD_SET_DDRAM_ADDRESS | address_of(step->position));
    for (size_t i = 0; i < step->length; i++)
        hd44780_byte_put(&adapter->port, exchange, REGISTER_DATA, step->bytes[i]);
}

static bool check_plan(struct hd44780 *adapter, struct exchange *exchange) {
    bool is_due = adapter->stage == STAGE_CHECK;
    adapter->stage = STAGE_DONE;
    return is_due && hd44780_expander_check_plan(adapter, exchange);
}

static bool write_plan(struct hd44780 *adapter, struct dialog *dialog) {
    struct exchange *exchange = &dialog->exchange;
    struct lcd_step step;
    if (hd44780_light_plan(adapter, dialog->job.settings, exchange))
        return true;
    while (lcd_next_step(&adapter->lcd, &step)) {
        if (step.kind == LCD_CLEAR) {
            instruction_put(adapter, exchange, LCD_CLEAR_DISPLAY);
            return pause_plan(exchange, HD44780_SLOW_TIME);
        }
        step_put(adapter, &step, exchange);
        if (!hd44780_has_room(&adapter->port, exchange, LONGEST_STEP))
            return true;
    }
    if (exchange->length == 0 && dialog->step == 0)
        return false;
    if (adapter->readable && dialog->job.frame) {
        reading_prepare(adapter, exchange);
        return hd44780_reading_plan(adapter, exchange, address_judge);
    }
    adapter->stage = hd44780_has(adapter, EXPANDER_PCF8574) ? STAGE_DONE : STAGE_CHECK;
    if (exchange->length > 0)
        return exchange_expect(exchange, 0, 0, write_judge);
    lcd_confirm(&adapter->lcd);
    return check_plan(adapter, exchange);
}

static enum hd44780_stage first_stage(const struct hd44780 *adapter, const struct job *job) {
    if (!job->frame || (adapter->modes_set && !job->repaint))
        return STAGE_WRITE;
    return adapter->readable && adapter->modes_set ? STAGE_MODES : STAGE_SYNCHRONISE;
}

/* Either kind of 16x1 shows one copy of the right half, and has the other off its glass. */
static void frame_begin(struct hd44780 *adapter, struct job job) {
    unsigned columns = adapter->module.columns, half = columns / 2;
    struct frame copied;
    if (job.frame && adapter->module.right_half == HALF_IN_EITHER) {
        copied = *job.frame;
        memcpy(copied.cells + columns, copied.cells + half, half * sizeof *copied.cells);
        job.frame = &copied;
    }
    lcd_begin(&adapter->lcd, &job);
}

bool hd44780_draw_plan(struct hd44780 *adapter, struct dialog *dialog) {
    if (dialog->step == 0) {
        frame_begin(adapter, dialog->job);
        adapter->stage = first_stage(adapter, &dialog->job);
    }
    if (adapter->stage < STAGE_MODES)
        return synchronisation_plan(adapter, dialog);
    if (adapter->stage == STAGE_MODES)
        return modes_plan(adapter, &dialog->exchange);
    if (adapter->stage == STAGE_WRITE)
        return write_plan(adapter, dialog);
    if (adapter->stage == STAGE_VERIFY)
        return hd44780_reading_plan(adapter, &dialog->exchange, address_judge);
    return check_plan(adapter, &dialog->exchange);
}
