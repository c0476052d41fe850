/* Closes the difference to the shadow: the mode, the text, the backlight, the pins. */
#include <string.h>

#include "protocols/common/runs.h"
#include "protocols/superlcd/adapter.h"

enum { GOTO_COST = 2 };

static struct superlcd_packet mode_command(const struct frame *frame) {
    /* By the number of graphs on the top line, and on the bottom one. No mode has them on top only.
     */
    static const uint8_t modes[MAX_GRAPHS + 1][MAX_GRAPHS + 1] = {
        {SUPERLCD_TEXT_MODE, SUPERLCD_MIXED_MODE1, SUPERLCD_MIXED_MODE2},
        {SUPERLCD_TEXT_MODE, SUPERLCD_GRAPH_MODE1, SUPERLCD_GRAPH_MODE3},
        {SUPERLCD_TEXT_MODE, SUPERLCD_GRAPH_MODE2, SUPERLCD_GRAPH_MODE4},
    };
    struct superlcd_packet mode = {.code = modes[frame->graphs[0].count][frame->graphs[1].count]};
    for (unsigned line = 0; line < SUPERLCD_LINES && mode.code != SUPERLCD_TEXT_MODE; line++) {
        const struct graphs *graphs = &frame->graphs[line];
        size_t size = graphs->count * sizeof graphs->values[0];
        memcpy(mode.data + mode.length, graphs->values, size);
        mode.length += size;
    }
    return mode;
}

static bool mode_plan(struct superlcd *adapter, struct dialog *dialog) {
    struct superlcd_packet mode = mode_command(dialog->job.frame);
    if (adapter->shadow.mode_known && memcmp(&mode, &adapter->shadow.mode, sizeof mode) == 0)
        return false;
    return superlcd_command_send(adapter, dialog, mode);
}

/* How many cells take text in the present mode. The cursor wraps, so they are one sequence. */
static unsigned text_cell_count(const struct superlcd *adapter) {
    if (adapter->shadow.mode.code == SUPERLCD_TEXT_MODE)
        return SUPERLCD_LINES * adapter->module.columns - adapter->module.skips_last_cell;
    if (adapter->shadow.mode.code >= SUPERLCD_MIXED_MODE1)
        return adapter->module.columns - adapter->module.skips_last_cell;
    return 0;
}

/* In a mixed mode the last cell is on the top line, which the layout then has to know. */
static void top_line_fit(const struct superlcd *adapter, struct dialog *dialog,
                         unsigned cell_count) {
    unsigned columns = MIN(adapter->module.columns, cell_count);
    struct line *top = &dialog->capabilities->lines[0];
    dialog->report.capabilities_changed |= top->columns != columns;
    top->columns = columns;
}

static void goto_append(const struct superlcd_module *module, unsigned cell,
                        struct exchange *exchange) {
    unsigned location = module->line_addresses[cell / module->columns] + cell % module->columns;
    exchange_append(exchange, BYTES(SUPERLCD_GOTO, location));
}

static void runs_append(const struct superlcd *adapter, struct run_search search,
                        struct exchange *exchange) {
    for (struct run run; runs_next(&search, &run);) {
        if (run.moves)
            goto_append(&adapter->module, run.start, exchange);
        exchange_append(exchange, adapter->text + run.start, run.length);
    }
}

static bool clearing_is_better(const struct superlcd *adapter, const struct job *job,
                               unsigned update_cost, unsigned fill_cost) {
    /* Nothing else can blank a cell that is never written. */
    if (adapter->module.skips_last_cell && adapter->cleared_mode != adapter->shadow.mode.code)
        return true;
    /* It flickers, so it has to save more than a byte and a tenth. */
    unsigned clear_cost = 1 + fill_cost;
    return !job->repaint && clear_cost + 1 + clear_cost / 10 < update_cost;
}

static bool text_plan(struct superlcd *adapter, struct dialog *dialog) {
    unsigned count = text_cell_count(adapter);
    if (count == 0)
        return false;
    top_line_fit(adapter, dialog, count);

    bool changed[SUPERLCD_MAX_CELLS], inked[SUPERLCD_MAX_CELLS];
    for (unsigned i = 0; i < count; i++) {
        int character = superlcd_character(dialog->job.frame->cells[i].glyph);
        adapter->text[i] = character < 0 ? '?' : (uint8_t)character;
        changed[i] = adapter->text[i] != adapter->shadow.text[i];
        inked[i] = adapter->text[i] != ' ';
    }

    /* The cursor is never trusted: it may be past the last cell, or off by a lost byte. */
    struct run_search update = {changed, count, GOTO_COST, .cursor = CURSOR_UNKNOWN};
    struct run_search fill = {inked, count, GOTO_COST, .cursor = 0};
    unsigned update_cost = runs_cost(update), last = count - 1;
    if (update_cost == 0)
        return false;

    bool clears = clearing_is_better(adapter, &dialog->job, update_cost, runs_cost(fill));
    if (clears) {
        exchange_append(&dialog->exchange, BYTES(SUPERLCD_CLEAR));
        adapter->cleared_mode = adapter->shadow.mode.code;
    } else if (!adapter->module.skips_last_cell && changed[last] && !inked[last]) {
        /* Writing the last cell may scroll. So it is blanked first, and all others written anew. */
        goto_append(&adapter->module, last, &dialog->exchange);
        exchange_append(&dialog->exchange, BYTES(' '));
        for (unsigned i = 0; i < count; i++)
            changed[i] = i != last;
    }
    runs_append(adapter, clears ? fill : update, &dialog->exchange);

    /* Text has no answer, but a packet behind it has. */
    return superlcd_command_send(adapter, dialog, superlcd_sensor_command(SUPERLCD_SENSOR_PIN));
}

static bool byte_send(struct superlcd *adapter, struct dialog *dialog, uint8_t code, uint8_t byte) {
    return superlcd_command_send(adapter, dialog, (struct superlcd_packet){code, 1, {byte}});
}

bool superlcd_backlight_plan(struct superlcd *adapter, struct dialog *dialog) {
    bool lit = dialog->job.settings->brightness > 0;
    return superlcd_part_is_worth_asking(adapter, dialog, SUPERLCD_LAMP) &&
           (adapter->shadow.backlight != lit || superlcd_part_is_missing(adapter, SUPERLCD_LAMP)) &&
           byte_send(adapter, dialog, SUPERLCD_BACKLIGHT, lit);
}

static bool peak_meter_plan(struct superlcd *adapter, struct dialog *dialog) {
    return adapter->peak_meter != SUPERLCD_UNKNOWN &&
           adapter->shadow.peak_meter != adapter->peak_meter &&
           byte_send(adapter, dialog, SUPERLCD_SET_PEAK, adapter->peak_meter);
}

static uint8_t switches_to_pins(const struct superlcd *adapter, uint64_t switches) {
    uint8_t pins = 0;
    for (unsigned pin = 0; pin < SUPERLCD_PINS; pin++) {
        if (!(adapter->module.outputs >> pin & 1))
            continue;
        pins |= (switches & 1) << pin;
        switches >>= 1;
    }
    return pins;
}

/*
 * Levels go first, so that a pin that becomes an output does not start at the wrong one. A pin that
 * is let go keeps its level until it is an input.
 */
static bool outputs_plan(struct superlcd *adapter, struct dialog *dialog) {
    const struct switches *switches = &dialog->job.settings->switches[SWITCH_OUTPUTS];
    uint8_t outputs = switches_to_pins(adapter, switches->named & ~switches->let_go);
    uint8_t inputs = (uint8_t)~outputs;
    uint8_t levels =
        (switches_to_pins(adapter, switches->on) & outputs) | (adapter->last_levels & inputs);

    if (outputs != 0 && adapter->shadow.levels != levels)
        return byte_send(adapter, dialog, SUPERLCD_SET_DIG_VALUE, levels);
    return adapter->shadow.inputs != inputs &&
           byte_send(adapter, dialog, SUPERLCD_SET_DIG_DIRECTION, inputs);
}

bool superlcd_draw_plan(struct superlcd *adapter, struct dialog *dialog) {
    const struct job *job = &dialog->job;
    if (job->repaint && dialog->step == 0)
        superlcd_shadow_forget(&adapter->shadow);

    if (job->frame && (mode_plan(adapter, dialog) || text_plan(adapter, dialog)))
        return true;
    return (!(job->withheld & KIND_LIGHT) && superlcd_backlight_plan(adapter, dialog)) ||
           (!(job->withheld & KIND_SWITCHES << SWITCH_OUTPUTS) && outputs_plan(adapter, dialog)) ||
           peak_meter_plan(adapter, dialog);
}
