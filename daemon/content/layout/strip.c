#include "daemon/content/layout/strip.h"

#include <string.h>

#include "protocols/core/fonts/dot_font.h"
#include "protocols/core/fonts/seven_segment.h"

enum { LETTER_COLUMNS = DOT_FONT_WIDTH + 1 }; /* on a matrix, with the gap */

struct strip strip_new(size_t length) {
    struct strip strip = {.cells = must_allocate((length + 1) * sizeof(struct cell)),
                          .length = length};
    for (size_t i = 0; i < length; i++)
        strip.cells[i] = BLANK_CELL;
    return strip;
}

static void matrix_draw(const struct line *line, struct cell letter, struct cell *cells) {
    uint8_t columns[LETTER_COLUMNS] = {0};
    uint8_t rows = line->bits && line->bits < 8 ? (1U << line->bits) - 1 : UINT8_MAX;
    dot_font_columns(letter.glyph, columns);
    for (size_t x = 0; x < LETTER_COLUMNS; x++)
        cells[x] = (struct cell){.pattern = columns[x] & rows};
    cells[0].glyph = letter.glyph;
    cells[0].lookalike = letter.lookalike;
}

/* A question mark on seven segments is too easily taken for a 2 or a 7. */
static uint16_t stand_in_glyph(const struct typesetter *setter, unsigned line) {
    bool asks = typesetter_line(setter, line)->kind != LINE_7SEG &&
                device_glyph(setter->device, line, '?') == GLYPH_NATIVE;
    return asks ? '?' : ' ';
}

static size_t strip_indent(enum align align, const struct line *line, size_t length) {
    size_t spare = line->columns - MIN(length, line->columns);
    if (align == ALIGN_RIGHT || (align == ALIGN_DEFAULT && line->kind == LINE_7SEG))
        return spare;
    return align == ALIGN_CENTER ? spare / 2 : 0;
}

/* Scrolling rests at both ends, and a number that is cut off there would pass for another. */
static void strip_pad_numbers(struct strip *strip, size_t columns, size_t width,
                              const struct letters *letters, size_t from, size_t to) {
    size_t last_position = strip->length - columns;
    for (size_t at = from, end; at < to; at = MAX(end, at + 1)) {
        end = letters_number_end(letters, at);
        size_t left = (at - from) * width, right = MIN((end - from) * width, strip->length);
        if (left < columns && right > columns)
            strip->lead = columns - left;
        if (left < last_position && right > last_position)
            strip->trail = right - last_position;
    }
}

void losses_add_left_out(struct losses *losses, const struct letters *letters, size_t from,
                         size_t to) {
    if (!letters->left_out)
        return;
    while (to < letters->count && letters->items[to].space)
        to++;
    size_t end = letters_source_index(letters, to);
    for (size_t i = from ? letters_source_index(letters, from - 1) : 0; i < end; i++)
        if (letters->left_out[i])
            losses_add_missing(losses, letters->source.codes[i]);
}

struct strip strip_of_letters(struct typesetter *setter, unsigned line,
                              const struct letters *letters, size_t from, size_t to) {
    const struct line *shape = typesetter_line(setter, line);
    size_t width = shape->kind == LINE_MATRIX ? LETTER_COLUMNS : 1;
    struct strip strip = strip_new((to - from) * width);
    for (size_t i = from; i < to; i++) {
        struct letter letter = letters->items[i];
        struct cell cell = {
            .glyph = letter.glyph, .point = letter.point, .lookalike = letter.lookalike};
        if (letter.doubtful)
            setter->losses.doubtful_mark = ',';
        if (letter.missing) {
            cell.glyph = stand_in_glyph(setter, line);
            losses_add_missing(&setter->losses,
                               letters->source.codes[letters_source_index(letters, i)]);
        }
        if (shape->kind == LINE_7SEG)
            cell.pattern = seven_segment_pattern(cell.glyph);
        if (shape->kind == LINE_MATRIX)
            matrix_draw(shape, cell, &strip.cells[(i - from) * width]);
        else
            strip.cells[i - from] = cell;
    }
    losses_add_left_out(&setter->losses, letters, from, to);
    if (shape->kind == LINE_MATRIX && strip.length)
        strip.length--; /* the last gap */
    if (shape->kind != LINE_CHARACTER && strip.length > shape->columns)
        strip_pad_numbers(&strip, shape->columns, width, letters, from, to);
    strip.indent = strip_indent(setter->align, shape, strip.length);
    strip.wording = characters_wording(&letters->source, letters_source_index(letters, from),
                                       letters_source_index(letters, to));
    return strip;
}

struct strip strip_of_dashes(struct typesetter *setter, unsigned line) {
    char dashes[MAX_CELLS + 1] = "";
    memset(dashes, '-', line_capacity(typesetter_line(setter, line)));
    AUTO_LETTERS letters = text_shape(setter, line, dashes, true);
    setter->losses.dashed = true;
    return strip_of_letters(setter, line, &letters, 0, letters.count);
}

struct cell cell_of_pattern(const struct line *line, uint32_t pattern) {
    if (line->kind != LINE_7SEG)
        return pattern ? (struct cell){.pattern = pattern} : BLANK_CELL;
    return (struct cell){.pattern = pattern & ~SEGMENT_POINT,
                         .glyph = seven_segment_glyph(pattern),
                         .point = pattern & SEGMENT_POINT};
}

struct strip strip_of_patterns(const struct line *line, const uint32_t *patterns, size_t count) {
    struct strip strip = strip_new(MIN(count, line->columns));
    for (size_t i = 0; i < strip.length; i++)
        strip.cells[i] = cell_of_pattern(line, patterns[i]);
    return strip;
}

bool strip_is_blank(const struct strip *strip) {
    for (size_t i = 0; i < strip->length; i++)
        if (strip->cells[i].pattern || strip->cells[i].point || strip->cells[i].glyph > ' ')
            return false;
    return true;
}
