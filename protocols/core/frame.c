#include "protocols/core/frame.h"

#include <string.h>

#include "protocols/core/fonts/dot_font.h"

void frame_clear(struct frame *frame) {
    memset(frame, 0, sizeof *frame);
    for (size_t i = 0; i < MAX_CELLS; i++)
        frame->cells[i].glyph = ' ';
}

bool cell_equal(struct cell a, struct cell b) {
    return a.pattern == b.pattern && a.glyph == b.glyph && a.point == b.point;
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
    return a->blink == b->blink && marquee_equal(&a->marquee, &b->marquee);
}

bool settings_equal(const struct settings *a, const struct settings *b) {
    return a->power == b->power && a->brightness == b->brightness &&
           a->brightness_given == b->brightness_given && a->contrast == b->contrast &&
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

size_t utf8_encode(uint32_t code, char *bytes) {
    static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    size_t tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t i = tail; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3F));
    bytes[0] = (char)(leads[tail] | code);
    return tail + 1;
}

/* A pattern that is no letter still has to read as something, except inside a matrix letter. */
static size_t write_cell(enum line_kind kind, struct cell cell, char *text) {
    size_t length = 0;
    if (cell.glyph)
        length = utf8_encode(cell.glyph, text);
    else if (kind != LINE_MATRIX)
        text[length++] = cell.pattern ? '#' : ' ';
    if (cell.point)
        text[length++] = '.';
    return length;
}

/* Blank columns read as one space for each letter that fits in them. `run` counts them. */
static struct cell matrix_cell_reading(struct cell cell, unsigned *run) {
    bool blank = cell.glyph == ' ' || (*run && !cell.glyph && !cell.pattern);
    *run = blank ? *run + 1 : 0;
    if (blank)
        cell.glyph = *run % (DOT_FONT_WIDTH + 1) ? 0 : ' ';
    return cell;
}

void frame_line_text(const struct capabilities *capabilities, const struct frame *frame,
                     unsigned line, char text[MAX_LINE_TEXT]) {
    const struct line *shape = &capabilities->lines[line];
    size_t length = 0;
    for (unsigned i = 0, blank_run = 0; i < shape->columns; i++) {
        struct cell cell = frame->cells[shape->first + i];
        if (shape->kind == LINE_MATRIX)
            cell = matrix_cell_reading(cell, &blank_run);
        length += write_cell(shape->kind, cell, text + length);
    }
    while (length > 0 && text[length - 1] == ' ')
        length--;
    text[length] = '\0';
}
