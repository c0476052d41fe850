/*
 * Lines whose bytes we know are drawn by writing them, which is always quicker than a string. The
 * others take strings: those of the controller's own font, and digits of an unknown segment order.
 */
#include "protocols/common/runs.h"
#include "protocols/core/fonts/seven_segment.h"
#include "protocols/its/adapter.h"

enum { CODE_MASK = 0xFF, CODE_POINT = 1 << 8, POINTER_LENGTH = 4 };

enum draw_stage { STAGE_FREE, STAGE_POINTED };

/* Neighbouring indicators of one line, for one string. */
struct stretch {
    const struct its_line *line; /* NULL for none */
    unsigned index;              /* of the line */
    struct its_span positions;
};

static struct cell wanted_cell(const struct its *adapter, const struct dialog *dialog,
                               unsigned index, unsigned position) {
    unsigned cell = its_line_cell(&adapter->line_map.lines[index], position);
    return dialog->job.frame->cells[dialog->capabilities->lines[index].first + cell];
}

/* What a string needs for one indicator. A point always follows a cell's own code. */
static int wanted_code(const struct its *adapter, const struct dialog *dialog, unsigned index,
                       unsigned position) {
    struct cell cell = wanted_cell(adapter, dialog, index, position);
    const struct line *line = &dialog->capabilities->lines[index];
    int point = line->points && cell.point ? CODE_POINT : 0;
    if (line->kind == LINE_7SEG) {
        int code = its_digit_code(cell.pattern);
        return (code < 0 ? ITS_DIGIT_BLANK : code) | point;
    }
    if (line->points && cell.glyph == '.')
        return ' ' | CODE_POINT;
    return (cell.glyph >= ' ' && cell.glyph <= '~' ? cell.glyph : ' ') | point;
}

/* A second string costs a pointer and a silence, so most gaps are quicker to write across. */
static struct its_span changed_positions(const struct its *adapter, const struct dialog *dialog,
                                         unsigned index) {
    bool changed[ITS_BANK_SIZE];
    struct run_search search = {
        .changed = changed,
        .count = adapter->line_map.lines[index].count,
        .move_cost = POINTER_LENGTH + adapter->silence / wire_time(adapter->setup, 1),
        .cursor = CURSOR_UNKNOWN,
    };
    for (unsigned i = 0; i < search.count; i++)
        changed[i] = adapter->strings[index][i] != wanted_code(adapter, dialog, index, i);
    struct run run;
    return runs_next(&search, &run) ? (struct its_span){run.start, run.length}
                                    : (struct its_span){0};
}

/* Other slaves would hear a select in the character pointer 1B and a string that starts with 3A. */
static bool start_is_a_select(const struct its *adapter, const struct dialog *dialog,
                              unsigned index, unsigned start) {
    unsigned pointer = adapter->banks[adapter->line_map.lines[index].bank].pointer_base + start;
    return its_on_bus(adapter) && start > 0 &&
           its_has_select(BYTES(pointer, wanted_code(adapter, dialog, index, start) & CODE_MASK));
}

static struct stretch stretch_find(const struct its *adapter, const struct dialog *dialog,
                                   unsigned bank) {
    for (unsigned index = 0; index < adapter->line_map.count; index++) {
        const struct its_line *line = &adapter->line_map.lines[index];
        if (line->bank != bank || !its_draws_by_string(adapter, line))
            continue;
        struct its_span positions = changed_positions(adapter, dialog, index);
        if (positions.length == 0)
            continue;
        if (line->kind != LINE_7SEG && adapter->banks[bank].pointer_in_bytes)
            positions = (struct its_span){0, positions.start + positions.length};
        if (start_is_a_select(adapter, dialog, index, positions.start))
            positions = (struct its_span){positions.start - 1, positions.length + 1};
        return (struct stretch){line, index, positions};
    }
    return (struct stretch){0};
}

static enum verdict stretch_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    struct stretch stretch = stretch_find(adapter, dialog, its_current_bank(adapter));
    for (unsigned i = stretch.positions.start; its_span_has(stretch.positions, i); i++)
        adapter->strings[stretch.index][i] =
            (int16_t)wanted_code(adapter, dialog, stretch.index, i);
    for (unsigned i = 0; stretch.line && i < stretch.line->span.length; i++)
        adapter->banks[stretch.line->bank].bytes[stretch.line->span.start + i] = ITS_UNKNOWN;
    adapter->stage = STAGE_FREE;
    return VERDICT_OK;
}

static bool stretch_send(const struct its *adapter, struct dialog *dialog, struct stretch stretch) {
    uint8_t string[2 * ITS_BANK_SIZE];
    size_t length = 0;
    for (unsigned i = stretch.positions.start; its_span_has(stretch.positions, i); i++) {
        int code = wanted_code(adapter, dialog, stretch.index, i);
        string[length++] = code & CODE_MASK;
        if (code & CODE_POINT)
            string[length++] = stretch.line->kind == LINE_7SEG ? ITS_DIGIT_POINT : '.';
    }
    return its_string_send(adapter, dialog, string, length, stretch_judge);
}

static bool strings_plan(const struct its *adapter, struct dialog *dialog, unsigned bank) {
    struct stretch stretch = stretch_find(adapter, dialog, bank);
    if (!stretch.line)
        return false;
    if (its_string_bank_plan(adapter, dialog, bank))
        return true;
    if (adapter->stage == STAGE_POINTED)
        return stretch_send(adapter, dialog, stretch);
    bool digits = stretch.line->kind == LINE_7SEG;
    unsigned base = digits ? stretch.line->span.start : adapter->banks[bank].pointer_base;
    uint8_t command = digits ? ITS_DIGIT_POINTER : ITS_CHARACTER_POINTER;
    return its_send(adapter, dialog, BYTES(command, base + stretch.positions.start),
                    its_stage_judge);
}

static void image_fill(struct its_image *image, struct its_span span, int value) {
    for (unsigned address = span.start; its_span_has(span, address); address++)
        image->bytes[address] = (int16_t)value;
}

static void image_draw(struct its_image *image, const struct its *adapter,
                       const struct dialog *dialog, unsigned index) {
    const struct its_line *line = &adapter->line_map.lines[index];
    for (unsigned position = 0; position < line->count; position++) {
        struct cell cell = wanted_cell(adapter, dialog, index, position);
        image->bytes[line->span.start + position] =
            line->kind == LINE_7SEG
                ? its_segment_order_encode(&adapter->segment_order, seven_segment_byte(cell))
                : its_line_pattern(line, cell.pattern) ^ adapter->segment_order.blank;
    }
}

/* Addresses that belong to no line are kept blank, so that a block may run across them. */
static bool bytes_plan(const struct its *adapter, struct dialog *dialog, unsigned bank) {
    struct its_image image;
    image_fill(&image, (struct its_span){0, ITS_BANK_SIZE}, adapter->segment_order.blank);
    image_fill(&image, adapter->banks[bank].buffer.span, ITS_UNWATCHED);
    bool used = false;
    for (unsigned index = 0; index < adapter->line_map.count; index++) {
        const struct its_line *line = &adapter->line_map.lines[index];
        if (line->bank != bank)
            continue;
        used |= !line_kind_has_font(line->kind);
        if (its_draws_by_string(adapter, line))
            image_fill(&image, line->span, ITS_UNWATCHED);
        else
            image_draw(&image, adapter, dialog, index);
    }
    return used && its_writes_plan(adapter, dialog, bank, &image);
}

/* The selected bank comes first, to spare a status byte. */
static bool frame_plan(const struct its *adapter, struct dialog *dialog) {
    for (unsigned i = 0; dialog->job.frame && i < ITS_BANKS; i++) {
        unsigned bank = (its_current_bank(adapter) + i) % ITS_BANKS;
        if (bytes_plan(adapter, dialog, bank) || strings_plan(adapter, dialog, bank))
            return true;
    }
    return false;
}

static enum verdict pwm_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    enum verdict verdict = its_judge(adapter, dialog);
    if (verdict == VERDICT_OK)
        adapter->wanted_pwm = adapter->pwm;
    return verdict;
}

/* Dimming comes before the frame and brightening after it, so that nothing stale flashes up. */
bool its_draw_plan(const struct its *adapter, struct dialog *dialog) {
    int pwm = percent_to_level(dialog->job.settings->brightness, ITS_MAX_PWM);
    bool changed = pwm != adapter->wanted_pwm && !(dialog->job.withheld & KIND_LIGHT);
    bool dimming = changed && (pwm < adapter->pwm || pwm == 0);
    if (!dimming && frame_plan(adapter, dialog))
        return true;
    if (changed)
        return its_send(adapter, dialog, BYTES(ITS_PWM, pwm), pwm_judge);
    return its_on_bus(adapter) && dialog->step > 0 && its_canary_plan(adapter, dialog);
}
