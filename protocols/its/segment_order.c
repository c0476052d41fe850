/*
 * The manual does not say which bit lights which segment, or whether a set bit is lit or dark. So
 * the device draws some digits itself, and we read them back: no two segments take part in the same
 * ones.
 */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "protocols/core/fonts/seven_segment.h"
#include "protocols/its/adapter.h"

enum { SEGMENTS = 8, MAX_LESSONS = 3 };

enum lesson_stage { STAGE_POINTER, STAGE_STRING, STAGE_READ };

/* 6 and 9 are left out, since they may or may not have tails. */
static const uint8_t lesson[] = {ITS_DIGIT_BLANK, 0, 1, 2, 3, 4, 5, 7, 1, ITS_DIGIT_POINT};
static const char lesson_glyphs[] = " 01234571";
enum { LESSON_CELLS = sizeof lesson_glyphs - 1 };

struct scratch {
    unsigned bank;
    struct its_span span; /* empty if there is no room */
    bool visible;
};

bool its_segment_order_parse(struct its_segment_order *order, const char *text,
                             struct problem *problem) {
    static const char names[] = "gfedcbap"; /* by the bit of a pattern */
    *order = (struct its_segment_order){.source = SEGMENT_ORDER_GIVEN};
    size_t length = strcspn(text, " \t");
    const char *rest = text + length + strspn(text + length, " \t");
    bool valid = length == SEGMENTS && (*rest == '\0' || strcasecmp(rest, "inverted") == 0);
    for (unsigned i = 0; valid && i < SEGMENTS; i++) {
        const char *name = strchr(names, tolower((unsigned char)text[i]));
        valid = name && order->masks[name - names] == 0;
        if (valid)
            order->masks[name - names] = 0x80 >> i;
    }
    order->blank = *rest ? 0xFF : 0x00;
    return valid ||
           problem_invalid(problem,
                           "segment_order: \"%s\" is not the letters a to g and p, each once, from "
                           "bit 7 to bit 0, as in \"pgfedcba\" or \"pgfedcba inverted\"",
                           text);
}

bool its_draws_by_string(const struct its *adapter, const struct its_line *line) {
    return line_kind_has_font(line->kind) ||
           (line->kind == LINE_7SEG && adapter->segment_order.source == SEGMENT_ORDER_UNREADABLE);
}

uint8_t its_segment_order_encode(const struct its_segment_order *order, uint8_t pattern) {
    uint8_t byte = order->blank;
    for (unsigned segment = 0; segment < SEGMENTS; segment++)
        if (pattern >> segment & 1)
            byte ^= order->masks[segment];
    return byte;
}

int its_digit_code(uint32_t pattern) {
    static const char digits[] = "0123456789AbCdEF";
    for (int code = 0; digits[code]; code++)
        if (seven_segment_pattern((uint8_t)digits[code]) == (int)pattern)
            return code;
    return pattern == 0 ? ITS_DIGIT_BLANK : -1;
}

/* The bits that are lit in just those cells of the lesson that have this segment. */
static uint8_t segment_mask(const uint8_t *cells, unsigned segment) {
    uint8_t mask = 0xFF;
    for (unsigned i = 1; i < LESSON_CELLS; i++) {
        unsigned pattern = (unsigned)seven_segment_pattern((uint8_t)lesson_glyphs[i]) |
                           (i == LESSON_CELLS - 1 ? SEGMENT_POINT : 0);
        uint8_t lit = cells[i] ^ cells[0];
        if (lesson_glyphs[i] != '7' || segment != SEGMENT_F) /* some sevens have a hook */
            mask &= pattern & segment ? lit : ~lit;
    }
    return mask;
}

static bool order_deduce(struct its_segment_order *order, const uint8_t *cells) {
    *order = (struct its_segment_order){.source = SEGMENT_ORDER_LEARNT, .blank = cells[0]};
    for (unsigned segment = 0; segment < SEGMENTS; segment++) {
        order->masks[segment] = segment_mask(cells, 1U << segment);
        if (__builtin_popcount(order->masks[segment]) != 1)
            return false;
    }
    return true;
}

/* As far from address 0 as can be, in a bank that we write bytes to and so will tidy up. */
static struct scratch scratch_find(const struct its *adapter) {
    struct scratch found = {.visible = true};
    for (unsigned i = 0; i < adapter->line_map.count; i++) {
        const struct its_line *line = &adapter->line_map.lines[i];
        struct its_span buffer = adapter->banks[line->bank].buffer.span;
        for (int start = ITS_BANK_SIZE - ITS_BLOCK; line->bits && start >= 0; start -= ITS_BLOCK) {
            struct its_span span = {(unsigned)start, LESSON_CELLS};
            if (its_span_has(buffer, span.start))
                continue;
            found = (struct scratch){
                line->bank, span,
                its_line_map_find(&adapter->line_map, line->bank, span, NULL) != NULL};
            if (!found.visible)
                return found;
        }
    }
    return found;
}

bool its_can_learn_unseen(const struct its *adapter) {
    return !scratch_find(adapter).visible;
}

static void order_adopt(struct its *adapter, struct dialog *dialog,
                        struct its_segment_order order) {
    bool readable = order.source != SEGMENT_ORDER_UNREADABLE;
    dialog->report.capabilities_changed =
        readable != (adapter->segment_order.source != SEGMENT_ORDER_UNREADABLE);
    for (unsigned i = 0; i < adapter->line_map.count; i++)
        if (adapter->line_map.lines[i].kind == LINE_7SEG)
            dialog->capabilities->lines[i].bits = readable ? SEGMENTS : 0;
    if (!readable)
        dialog_warn(dialog,
                    "could not learn which bit lights which segment, so 7-segment lines show "
                    "only 0-9, A-F and points; set segment_order");
    adapter->segment_order = order;
    adapter->learning = false;
    adapter->failed_lessons = 0;
}

static enum verdict lesson_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    enum verdict verdict = its_judge(adapter, dialog);
    if (verdict != VERDICT_OK)
        return verdict;
    struct its_segment_order order;
    uint8_t blank = adapter->data[0] == 0xFF ? 0xFF : 0x00;
    adapter->stage = STAGE_POINTER;
    if (order_deduce(&order, adapter->data))
        order_adopt(adapter, dialog, order);
    else if (++adapter->failed_lessons == MAX_LESSONS)
        order_adopt(adapter, dialog,
                    (struct its_segment_order){.source = SEGMENT_ORDER_UNREADABLE, .blank = blank});
    return VERDICT_OK;
}

static enum verdict pointer_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    enum verdict verdict = its_judge(adapter, dialog);
    if (verdict != VERDICT_OK)
        return verdict;
    for (unsigned i = 0; i < LESSON_CELLS; i++)
        adapter->banks[its_current_bank(adapter)].bytes[dialog->exchange.bytes[2] + i] =
            ITS_UNKNOWN;
    adapter->stage = STAGE_STRING;
    return VERDICT_OK;
}

static enum verdict string_judge(void *state, struct dialog *dialog) {
    (void)dialog;
    ((struct its *)state)->stage = STAGE_READ;
    return VERDICT_OK;
}

bool its_learning_plan(const struct its *adapter, struct dialog *dialog) {
    struct scratch scratch = adapter->learning ? scratch_find(adapter) : (struct scratch){0};
    if (scratch.span.length == 0)
        return false;
    if (scratch.visible && adapter->pwm != 0)
        return its_send(adapter, dialog, BYTES(ITS_PWM, 0), its_judge);
    if (its_string_bank_plan(adapter, dialog, scratch.bank))
        return true;
    if (adapter->stage == STAGE_POINTER)
        return its_send(adapter, dialog, BYTES(ITS_DIGIT_POINTER, scratch.span.start),
                        pointer_judge);
    if (adapter->stage == STAGE_STRING)
        return its_string_send(adapter, dialog, lesson, sizeof lesson, string_judge);
    return its_send(adapter, dialog, BYTES(ITS_READ_BLOCK, scratch.span.start, LESSON_CELLS),
                    lesson_judge);
}
