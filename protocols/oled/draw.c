/* The modes, the dots, the level, and only then the light, so that no junk is ever seen. */
#include "protocols/oled/adapter.h"

#define LIGHT_UP_TIME (100 * MSEC)

enum { LONGEST_ARGUMENTS = 6, WRITE_OVERHEAD = 5 /* an address, and two control bytes */ };

void oled_forget(void *state) {
    struct oled *adapter = state;
    dot_ram_forget(&adapter->ram);
    adapter->modes_set = false;
    adapter->light = LIGHT_UNKNOWN;
    adapter->level = -1;
}

bool oled_status_plan(const struct oled *adapter, struct exchange *exchange, judge_fn *judge) {
    oled_put_commands(exchange, adapter->on_spi, BYTES(NO_OPERATION));
    return exchange_expect(exchange, adapter->reads, 0, judge);
}

static enum verdict modes_judge(void *state, struct dialog *dialog) {
    (void)dialog;
    ((struct oled *)state)->modes_set = true;
    return VERDICT_OK;
}

/*
 * None of this flickers. Page mode suits every chip, and an SH1106 takes the SSD1306's commands for
 * column moves: so a module that was sold under the other name still shows a picture.
 */
bool oled_modes_plan(const struct oled *adapter, struct exchange *exchange) {
    const struct oled_module *module = &adapter->module;
    oled_put_commands(exchange, adapter->on_spi, BYTES(NO_OPERATION));
    for (int i = 1; i < LONGEST_ARGUMENTS; i++) /* they complete a command that was cut short */
        exchange_append(exchange, BYTES(NO_OPERATION));
    if (adapter->is_sh1106)
        exchange_append(exchange, BYTES(END_MODIFYING, SET_CONVERTER, 0x8B, SET_PRECHARGE, 0x22));
    else
        exchange_append(exchange, BYTES(SET_LOCK, 0x12, STOP_SCROLL, SET_PRECHARGE, 0xF1));
    exchange_append(exchange, BYTES(SET_CLOCK, 0x80, SET_VCOM, 0x30, SET_CHARGE_PUMP, 0x14));
    exchange_append(exchange, BYTES(SET_ROWS, module->height - 1, SET_ROW_OFFSET, 0, SET_START_LINE,
                                    SET_ROW_WIRING, module->rows_alternate ? 0x12 : 0x02));
    exchange_append(exchange, BYTES(SET_ADDRESS_MODE, 0x02, MIRROR_COLUMNS, MIRROR_ROWS, SHOW_RAM,
                                    SHOW_NORMAL));
    return exchange_expect(exchange, 0, 0, modes_judge);
}

static bool write_fits(const struct exchange *exchange, const struct dot_write *write) {
    return exchange->leg_count + 2 <= MAX_LEGS &&
           exchange->length + WRITE_OVERHEAD + write->length <= MAX_EXCHANGE;
}

static void write_put(const struct oled *adapter, const struct dot_write *write,
                      struct exchange *exchange) {
    unsigned column = adapter->module.first_column + write->column;
    oled_put_commands(
        exchange, adapter->on_spi,
        BYTES(SET_BAND | write->band, SET_COLUMN_LOW | column % 16, SET_COLUMN_HIGH | column / 16));
    exchange_end_leg(exchange);
    oled_put_data(exchange, adapter->on_spi, write->bytes, write->length);
    exchange_end_leg(exchange);
}

/* Noted when they are planned: after a failure, the port forgets all. */
static bool writes_plan(struct oled *adapter, struct exchange *exchange) {
    struct dot_write write;
    while (dot_ram_next(&adapter->ram, &write) && write_fits(exchange, &write)) {
        write_put(adapter, &write, exchange);
        dot_ram_note(&adapter->ram, &write);
    }
    return exchange->length > 0;
}

static int level_of(const struct job *job) {
    return percent_to_level(job->settings->brightness, UINT8_MAX);
}

static enum verdict light_judge(void *state, struct dialog *dialog) {
    struct oled *adapter = state;
    adapter->level = level_of(&dialog->job);
    if (adapter->level == 0) {
        adapter->light = LIGHT_DARK;
    } else if (adapter->light != LIGHT_ON) {
        adapter->light = LIGHT_RISING;
        dialog->exchange.pause = LIGHT_UP_TIME;
    }
    return VERDICT_OK;
}

/* The level 0 is only dim. */
static bool light_plan(const struct oled *adapter, struct dialog *dialog) {
    int level = level_of(&dialog->job);
    oled_put_commands(&dialog->exchange, adapter->on_spi,
                      BYTES(SET_LEVEL, level, level ? DISPLAY_ON : DISPLAY_OFF));
    return exchange_expect(&dialog->exchange, 0, 0, light_judge);
}

static enum verdict risen_judge(void *state, struct dialog *dialog) {
    struct oled *adapter = state;
    adapter->light = LIGHT_ON;
    if (!adapter->reads)
        return VERDICT_OK;
    if (!(dialog->input[0] & STATUS_OFF))
        adapter->status_works = true;
    else if (adapter->status_works)
        return dialog_lose(dialog, "the display did not light up");
    else
        dialog_warn(dialog, "its status says that it is off while it is lit, so a short power cut "
                            "is healed only by `refresh`");
    return VERDICT_OK;
}

/* Nothing reveals a power cut while it is dark, so waking trusts nothing. */
static void draw_begin(struct oled *adapter, const struct job *job) {
    if (job->repaint || (adapter->light == LIGHT_DARK && level_of(job) > 0)) {
        dot_ram_forget(&adapter->ram);
        adapter->modes_set = false;
        adapter->level = -1;
    }
    dot_ram_begin(&adapter->ram, job);
}

bool oled_draw_plan(struct oled *adapter, struct dialog *dialog) {
    const struct job *job = &dialog->job;
    if (dialog->step == 0)
        draw_begin(adapter, job);
    if (job->frame && !adapter->modes_set)
        return oled_modes_plan(adapter, &dialog->exchange);
    if (level_of(job) > 0 && writes_plan(adapter, &dialog->exchange))
        return true;
    if (adapter->level != level_of(job))
        return light_plan(adapter, dialog);
    return adapter->light == LIGHT_RISING &&
           oled_status_plan(adapter, &dialog->exchange, risen_judge);
}
