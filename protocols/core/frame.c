#include "protocols/core/frame.h"

#include <string.h>

void frame_clear(struct frame *frame) {
    memset(frame, 0, sizeof *frame);
    for (size_t i = 0; i < MAX_CELLS; i++)
        frame->cells[i].glyph = ' ';
}

void frame_trim_points(const struct capabilities *capabilities, struct frame *frame) {
    for (unsigned i = 0; i < capabilities->line_count; i++) {
        const struct line *line = &capabilities->lines[i];
        if (line->lacks_last_point)
            frame->cells[line->first + line->columns - 1].point = false;
    }
}

bool cell_equal(struct cell a, struct cell b) {
    return a.pattern == b.pattern && a.glyph == b.glyph && a.point == b.point &&
           a.colon == b.colon && a.lookalike == b.lookalike;
}

bool graphs_equal(const struct graphs *a, const struct graphs *b) {
    return a->count == b->count && memcmp(a->values, b->values, a->count * sizeof *a->values) == 0;
}

bool marquee_equal(const struct marquee *a, const struct marquee *b) {
    return a->length == b->length &&
           (a->length == 0 || (a->line == b->line && memcmp(a->text, b->text, a->length) == 0));
}

bool frame_equal(const struct capabilities *capabilities, const struct frame *a,
                 const struct frame *b) {
    for (unsigned i = 0, count = capabilities_cell_count(capabilities); i < count; i++)
        if (!cell_equal(a->cells[i], b->cells[i]))
            return false;
    for (unsigned line = 0; line < capabilities->line_count; line++)
        if (!graphs_equal(&a->graphs[line], &b->graphs[line]))
            return false;
    return a->blink == b->blink && marquee_equal(&a->marquee, &b->marquee) &&
           bitmap_equal(a->dots, b->dots);
}

bool settings_equal(const struct settings *a, const struct settings *b) {
    return a->power == b->power && a->brightness == b->brightness &&
           a->brightness_given == b->brightness_given && a->color == b->color &&
           a->color_given == b->color_given && a->contrast == b->contrast &&
           a->contrast_given == b->contrast_given && a->buzzing == b->buzzing &&
           memcmp(a->switches, b->switches, sizeof a->switches) == 0;
}

int percent_to_level(unsigned percent, unsigned highest) {
    return (int)((percent * highest + 50) / 100);
}

uint64_t switches_due(struct switches known, struct switches wanted) {
    return wanted.named & (~known.named | (known.on ^ wanted.on));
}

bool line_kind_has_font(enum line_kind kind) {
    return kind == LINE_CHARACTER || kind == LINE_14SEG || kind == LINE_16SEG || kind == LINE_17SEG;
}
