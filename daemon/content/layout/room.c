#include "daemon/content/layout/room.h"

#include "daemon/content/layout/large.h"
#include "daemon/content/layout/pixels.h"
#include "protocols/core/fonts/dot_font.h"
#include "protocols/core/fonts/large_signs.h"
#include "protocols/core/fonts/seven_segment.h"

_Static_assert((int)RASTER_SIZES == (int)LARGEST_SIZE, "pixels can have every size");

/* NULL unless it is on a line of pixels. */
static struct lettering *room_lettering(const struct room *room) {
    return room_line(room)->raster ? line_lettering(room_line(room), room->size) : NULL;
}

/* A missing letter takes the room of its stand-in. */
static const struct glyph *room_glyph(const struct room *room, struct letter letter) {
    return lettering_glyph(room_lettering(room), letter.missing ? '?' : letter.glyph);
}

unsigned line_largest_size(const struct capabilities *capabilities, unsigned line) {
    const struct raster *raster = capabilities->lines[line].raster;
    if (raster)
        return MIN(raster->largest_size, capabilities->line_count - line);
    unsigned size = 0;
    while (capabilities->custom_glyphs && size < LARGEST_SIZE &&
           line + size < capabilities->line_count &&
           capabilities->lines[line + size].kind == LINE_CHARACTER &&
           capabilities->lines[line + size].columns == capabilities->lines[line].columns)
        size++;
    return MAX(size, 1);
}

unsigned room_depth(const struct room *room) {
    return room_lettering(room) ? lettering_bands(room_lettering(room)) : room->size;
}

unsigned line_pitch(const struct line *line, unsigned size) {
    if (line->raster)
        return line_lettering(line, size)->pitch;
    return line->kind == LINE_MATRIX ? DOT_FONT_WIDTH + 1 : 1;
}

bool room_is_peephole(const struct room *room) {
    const struct line *line = room_line(room);
    enum overflow overflow = room->setter->overflow;
    return line->kind == LINE_MATRIX && room->width == line->columns &&
           line->columns + 1 < 3 * room_pitch(room) &&
           (overflow == OVERFLOW_AUTO || overflow == OVERFLOW_SCROLL);
}

struct letters room_shape(const struct room *room, const char *text, bool one_strip) {
    struct letters letters = text_shape(room->setter, room->line, text, one_strip);
    if (room->size > 1 && room_lettering(room))
        for (size_t i = 0; i < letters.count; i++)
            letters.items[i].large = true;
    else if (room->size > 1)
        large_letters_mark(room->setter, room->line, room->size, &letters);
    return letters;
}

size_t room_letter_width(const struct room *room, struct letter letter) {
    if (room_lettering(room))
        return room_glyph(room, letter)->width;
    if (letter.large)
        return large_sign_width(letter.glyph);
    return room_line(room)->kind == LINE_MATRIX ? DOT_FONT_WIDTH : 1;
}

size_t room_gap(const struct room *room, struct letter left, struct letter right) {
    if (room_lettering(room))
        return room_glyph(room, left)->gap;
    return room->size > 1 ? large_gap(left, right) : room_widest_gap(room);
}

size_t room_widest_gap(const struct room *room) {
    if (room_lettering(room))
        return room_lettering(room)->gap;
    return room->size > 1 || room_line(room)->kind == LINE_MATRIX;
}

static size_t room_advance(const struct room *room, const struct letter *letter, bool first) {
    return (first ? 0 : room_gap(room, letter[-1], *letter)) + room_letter_width(room, *letter);
}

size_t room_measure(const struct room *room, const struct letters *letters, size_t from,
                    size_t to) {
    if (!room_widest_gap(room))
        return to - from;
    size_t width = 0;
    for (size_t i = from; i < to; i++)
        width += room_advance(room, &letters->items[i], i == from);
    return width;
}

bool room_holds_code(const struct room *room, const struct letters *letters, size_t from,
                     size_t to) {
    return room_is_for_prose(room) &&
           room_measure(room, letters, from, to) > line_width(room_line(room));
}

size_t room_fit(const struct room *room, const struct letters *letters, size_t from, size_t to) {
    if (!room_widest_gap(room))
        return MIN(to, from + MAX(room->width, 1));
    for (size_t i = from, width = 0; i < to; i++) {
        width += room_advance(room, &letters->items[i], i == from);
        if (width > room->width)
            return MAX(i, from + 1);
    }
    return to;
}

static void matrix_draw(const struct line *line, struct cell letter, struct cell *cells) {
    uint8_t columns[DOT_FONT_WIDTH] = {0};
    uint8_t rows = line->bits && line->bits < 8 ? (1U << line->bits) - 1 : UINT8_MAX;
    dot_font_columns(letter.glyph, columns);
    for (size_t x = 0; x < DOT_FONT_WIDTH; x++)
        cells[x] = (struct cell){.pattern = columns[x] & rows};
    cells[0].glyph = letter.glyph;
    cells[0].lookalike = letter.lookalike;
}

/* A question mark on seven segments is too easily taken for a 2 or a 7. */
static uint16_t stand_in_glyph(const struct room *room) {
    bool asks = room_line(room)->kind != LINE_7SEG && typesetter_has(room->setter, room->line, '?');
    return asks ? '?' : ' ';
}

static inline struct cell cell_of_letter(const struct room *room, struct letter letter) {
    return (struct cell){.glyph = letter.missing ? stand_in_glyph(room) : letter.glyph,
                         .point = letter.point,
                         .colon = letter.colon,
                         .lookalike = letter.lookalike};
}

static void room_draw_spaced(const struct room *room, const struct letter *letters, size_t count,
                             struct cell *cells, size_t stride) {
    for (size_t i = 0; i < count; cells += room_letter_width(room, letters[i++])) {
        for (size_t gap = i ? room_gap(room, letters[i - 1], letters[i]) : 0; gap; gap--)
            *cells++ = room_gap_cell(room);
        if (room_lettering(room))
            pixels_draw_letter(room_lettering(room), cell_of_letter(room, letters[i]), cells,
                               stride);
        else if (letters[i].large)
            large_letter_draw(letters[i].glyph, room->size, cells, stride);
        else if (room_line(room)->kind == LINE_MATRIX)
            matrix_draw(room_line(room), cell_of_letter(room, letters[i]), cells);
        else
            *cells = cell_of_letter(room, letters[i]);
    }
}

void room_draw(const struct room *room, const struct letter *letters, size_t count,
               struct cell *cells, size_t stride) {
    if (room_widest_gap(room)) {
        room_draw_spaced(room, letters, count, cells, stride);
        return;
    }
    for (size_t i = 0; i < count; i++)
        cells[i] = cell_of_letter(room, letters[i]);
    for (size_t i = 0; room_line(room)->kind == LINE_7SEG && i < count; i++)
        cells[i].pattern = seven_segment_pattern(cells[i].glyph);
}

struct cell room_gap_cell(const struct room *room) {
    return room->size > 1 && !room_lettering(room) ? UNREAD_CELL : (struct cell){0};
}
