/* Closes the difference between the wanted and the drawn objects, by the fewest bytes. */
#include <string.h>

#include "protocols/core/fonts/seven_segment.h"
#include "protocols/ks480/adapter.h"

static const uint8_t string_commands[] = {
    [CMD_7SEG] = CMD_7SEG_STRING,
    [CMD_BAR] = CMD_BAR_STRING,
    [CMD_14SEG] = CMD_14SEG_STRING,
    [CMD_16SEG] = CMD_16SEG_STRING,
};

static bool is_printable(unsigned code) {
    return code >= ' ' && code <= '~';
}

/*
 * The chip's font is right however the segments are ordered, but has letters only "where
 * possible". Once the options give the order, our own font draws those.
 */
static struct mark digit_mark(const struct ks480 *adapter, struct cell cell) {
    bool in_font = adapter->setup->options[OPTION_SEGMENT_ORDER].given
                       ? cell.glyph >= '0' && cell.glyph <= '9'
                       : is_printable(cell.glyph);
    if (in_font && seven_segment_pattern(cell.glyph) == (int)cell.pattern)
        return (struct mark){CMD_7SEG, cell.glyph};
    if (cell.pattern == 0)
        return (struct mark){CMD_7SEG, ' '};
    struct mark mark = {CMD_OBJECT, 0};
    for (size_t bit = 0; bit < sizeof adapter->line_map.segment_order; bit++)
        if (cell.pattern & adapter->line_map.segment_order[bit])
            mark.value |= 1 << bit;
    return mark;
}

static struct mark cell_mark(const struct ks480 *adapter, enum line_kind kind, struct cell cell) {
    if (kind == LINE_7SEG)
        return digit_mark(adapter, cell);
    if (line_kind_has_font(kind) && cell.glyph)
        return (struct mark){kind == LINE_14SEG ? CMD_14SEG : CMD_16SEG,
                             is_printable(cell.glyph) ? cell.glyph : '?'};
    bool is_level = !line_kind_has_font(kind) && (cell.pattern & (cell.pattern + 1)) == 0;
    if (is_level)
        return (struct mark){CMD_BAR, __builtin_popcount(cell.pattern)};
    return (struct mark){CMD_OBJECT, cell.pattern};
}

/* Points and symbols are drawn as bars: that is shorter than a pattern, and allows strings. */
void ks480_frame_mark(const struct ks480 *adapter, const struct job *job, struct mark *wanted) {
    const struct ks480_line_map *map = &adapter->line_map;
    const struct cell *cells = job->frame->cells;
    for (unsigned index = 0; index < map->line_count; index++) {
        const struct ks480_line *line = &map->lines[index];
        bool scrolls = job->frame->marquee.length && job->frame->marquee.line == index;
        for (unsigned column = 0; column < line->cells.count && !scrolls; column++)
            wanted[ks480_object_at(line, line->cells, column)] =
                cell_mark(adapter, line->kind, cells[column]);
        for (unsigned column = 0; column < line->points.count; column++)
            wanted[ks480_object_at(line, line->points, column)] =
                (struct mark){CMD_BAR, !scrolls && cells[column].point};
        cells += line->cells.count;
    }
    for (unsigned symbol = 0; symbol < map->symbols.count; symbol++) {
        unsigned object = map->symbol_objects[symbol];
        bool on = job->settings->switches[SWITCH_SYMBOLS].on >> symbol & 1;
        wanted[object] = (struct mark){CMD_BAR, on ? map->segments[object] : 0};
    }
}

static bool mark_is_blank(struct mark mark) {
    bool has_font = mark.command != CMD_BAR && mark.command != CMD_OBJECT;
    return mark.command && mark.value == (has_font ? ' ' : 0);
}

static bool mark_is_due(struct mark drawn, struct mark wanted) {
    if (!wanted.command || (mark_is_blank(drawn) && mark_is_blank(wanted)))
        return false;
    return drawn.command != wanted.command || drawn.value != wanted.value;
}

/* What a command for one object costs besides its value: the packet, the object, I2C's address. */
static unsigned command_overhead(const struct ks480 *adapter) {
    return PACKET_OVERHEAD + 1 + (adapter->setup->transport == TRANSPORT_I2C);
}

/* What the next command draws; no objects if none is due. It bridges gaps that cost less. */
static struct ks480_span next_run(const struct ks480 *adapter, const struct mark *drawn,
                                  const struct mark *wanted, unsigned first, unsigned end) {
    while (first < end && !mark_is_due(drawn[first], wanted[first]))
        first++;
    struct ks480_span run = {first, first < end};
    if (run.count == 0 || wanted[first].command == CMD_OBJECT)
        return run;
    for (unsigned at = first + 1; at < MIN(end, first + MAX_STRING); at++) {
        if (wanted[at].command != wanted[first].command ||
            at - first - run.count > command_overhead(adapter))
            break;
        if (mark_is_due(drawn[at], wanted[at]))
            run.count = at - first + 1;
    }
    return run;
}

static unsigned span_cost(const struct ks480 *adapter, const struct mark *drawn,
                          const struct mark *wanted, struct ks480_span span) {
    unsigned cost = 0, end = span.first + span.count;
    for (struct ks480_span run = {span.first, 0};
         (run = next_run(adapter, drawn, wanted, run.first + run.count, end)).count;)
        cost += command_overhead(adapter) + run.count + (wanted[run.first].command == CMD_OBJECT);
    return cost;
}

bool ks480_span_differs(const struct ks480 *adapter, const struct mark *wanted,
                        struct ks480_span span) {
    return span_cost(adapter, adapter->shadow.marks, wanted, span) > 0;
}

static void marks_shift(struct mark *marks, uint8_t command, struct ks480_span span) {
    struct mark *row = marks + span.first;
    bool left = command == CMD_SHIFT_LEFT;
    memmove(row + !left, row + left, (span.count - 1) * sizeof *row);
    row[left ? span.count - 1 : 0] = (struct mark){CMD_OBJECT, 0};
}

static enum verdict shift_judge(void *state, struct dialog *dialog) {
    struct ks480 *adapter = state;
    const uint8_t *bytes = dialog->exchange.bytes, *payload = bytes + PACKET_PAYLOAD;
    marks_shift(adapter->shadow.marks, bytes[0], (struct ks480_span){payload[0], payload[1]});
    return VERDICT_OK;
}

static bool shift_plan(const struct ks480 *adapter, struct dialog *dialog,
                       const struct mark *wanted, struct ks480_span span) {
    unsigned least = span_cost(adapter, adapter->shadow.marks, wanted, span), best = 0;
    for (unsigned command = CMD_SHIFT_LEFT; least && command <= CMD_SHIFT_RIGHT; command++) {
        struct mark shifted[KS480_MAX_OBJECTS];
        memcpy(shifted, adapter->shadow.marks, sizeof shifted);
        marks_shift(shifted, command, span);
        unsigned cost = command_overhead(adapter) + 1 + span_cost(adapter, shifted, wanted, span);
        if (cost < least) {
            least = cost;
            best = command;
        }
    }
    return best &&
           ks480_command_send(&dialog->exchange, best, BYTES(span.first, span.count), shift_judge);
}

static enum verdict objects_judge(void *state, struct dialog *dialog) {
    struct ks480 *adapter = state;
    const uint8_t *payload = dialog->exchange.bytes + PACKET_PAYLOAD;
    struct mark wanted[KS480_MAX_OBJECTS] = {0};
    size_t values = dialog->exchange.length - PACKET_OVERHEAD - 1;
    ks480_frame_mark(adapter, &dialog->job, wanted);
    memcpy(adapter->shadow.marks + payload[0], wanted + payload[0],
           (dialog->exchange.bytes[0] == CMD_OBJECT ? 1 : values) * sizeof *wanted);
    return VERDICT_OK;
}

static bool run_plan(struct dialog *dialog, const struct mark *wanted, struct ks480_span run) {
    struct mark first = wanted[run.first];
    if (first.command == CMD_OBJECT)
        return ks480_command_send(&dialog->exchange, CMD_OBJECT,
                                  BYTES(run.first, first.value, first.value >> 8), objects_judge);
    uint8_t payload[1 + MAX_STRING] = {run.first};
    for (unsigned i = 0; i < run.count; i++)
        payload[1 + i] = wanted[run.first + i].value;
    return ks480_command_send(&dialog->exchange,
                              run.count == 1 ? first.command : string_commands[first.command],
                              payload, 1 + run.count, objects_judge);
}

bool ks480_objects_plan(const struct ks480 *adapter, struct dialog *dialog,
                        const struct mark *wanted) {
    for (unsigned index = 0; index < adapter->line_map.line_count; index++)
        if (shift_plan(adapter, dialog, wanted, adapter->line_map.lines[index].cells))
            return true;
    struct ks480_span run = next_run(adapter, adapter->shadow.marks, wanted, 0, KS480_MAX_OBJECTS);
    return run.count > 0 && run_plan(dialog, wanted, run);
}
