#include "daemon/content/layout/reading.h"

#include <unistr.h>

#include "daemon/base/encoding.h"
#include "daemon/content/text/lookalikes.h"
#include "protocols/core/fonts/dot_font.h"

/* A pattern that is no letter still has to read as something, except inside a matrix letter. */
static size_t write_cell(enum line_kind kind, struct cell cell, char *text) {
    size_t length = 0;
    if (cell.lookalike == LOOKALIKE_NOTHING)
        return 0;
    if (cell.lookalike)
        cell.glyph = lookalike_letter(cell.lookalike);
    if (cell.glyph > LAST_ASCII) {
        int used = u8_uctomb((uint8_t *)text, dot_font_character(cell.glyph), MAX_CODE_BYTES);
        length = (size_t)MAX(used, 0);
    } else if (cell.glyph) {
        text[length++] = (char)cell.glyph;
    } else if (kind != LINE_MATRIX) {
        text[length++] = cell.pattern ? '#' : ' ';
    }
    if (cell.point)
        text[length++] = '.';
    if (cell.colon)
        text[length++] = ':';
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
