#include "daemon/content/layout/bar.h"

#include <math.h>

#include "daemon/content/layout/pixels.h"
#include "daemon/content/text/lookalikes.h"
#include "protocols/core/fonts/dot_font.h"
#include "protocols/core/fonts/seven_segment.h"

enum {
    MATRIX_ROWS = 7, /* where the line does not say */
    LEFT_STROKE = SEGMENT_E | SEGMENT_F,
    RIGHT_STROKE = SEGMENT_B | SEGMENT_C,
};

/* Whole cells are filled with the first of these that the line has. */
static const char fillers[] = "#=-8";

static size_t steps_lit(double percent, size_t steps) {
    return percent > 0 ? (size_t)lround(MIN(percent, 100) * steps / 100) : 0;
}

static uint32_t low_bits(unsigned count) {
    return (uint32_t)((UINT64_C(1) << count) - 1);
}

static unsigned steps_per_cell(const struct line *line) {
    if (line->kind == LINE_MATRIX)
        return 1;
    return line->kind == LINE_7SEG ? 2 : MAX(line->bits, 1);
}

static uint32_t steps_pattern(const struct line *line, unsigned steps) {
    if (line->kind == LINE_MATRIX)
        return low_bits(line->bits ? line->bits : MATRIX_ROWS);
    if (line->kind == LINE_7SEG)
        return steps == 1 ? LEFT_STROKE : LEFT_STROKE | RIGHT_STROKE;
    return low_bits(steps);
}

static void bar_draw_patterns(struct strip *strip, const struct line *line, double percent) {
    unsigned steps = steps_per_cell(line);
    size_t lit = steps_lit(percent, strip->length * steps);
    for (size_t i = 0; i * steps < lit; i++)
        strip->cells[i] = cell_of_pattern(line, steps_pattern(line, MIN(lit - i * steps, steps)));
}

static void bar_fill(struct strip *strip, size_t count, struct cell cell) {
    for (size_t i = 0; i < count; i++)
        strip->cells[i] = cell;
}

static bool bar_draw_blocks(struct strip *strip, const struct room *room, double percent) {
    struct cell block = {.glyph = dot_font_bar_glyphs[DOT_FONT_WIDTH - 1]};
    if (!typesetter_claim(room->setter, room->line, block.glyph, RANK_BAR))
        return false;
    size_t lit = steps_lit(percent, strip->length * DOT_FONT_WIDTH);
    size_t whole = lit / DOT_FONT_WIDTH, rest = lit % DOT_FONT_WIDTH;
    uint16_t end = dot_font_bar_glyphs[rest ? rest - 1 : 0];
    if (typesetter_claim_bar_end(room->setter, room->line, end) && rest)
        strip->cells[whole].glyph = end;
    else
        whole = steps_lit(percent, strip->length);
    bar_fill(strip, whole, block);
    return true;
}

static void bar_draw_filler(struct strip *strip, const struct room *room, double percent) {
    const char *filler = fillers;
    while (*filler && !typesetter_claim(room->setter, room->line, *filler, RANK_BAR))
        filler++;
    if (!*filler)
        return;
    struct cell cell = {.glyph = *filler};
    if (room_line(room)->kind == LINE_7SEG)
        cell.pattern = seven_segment_pattern(cell.glyph);
    bar_fill(strip, steps_lit(percent, strip->length), cell);
}

/* Lit columns read as nothing, which would join the numbers on both sides of a bar. */
static void bar_name_columns(struct strip *strip, const struct line *line) {
    for (size_t x = 0; x < strip->length && strip->cells[x].pattern; x += line_pitch(line, 1))
        strip->cells[x].glyph = u'█';
}

/* A large bar is its top line over again. */
static void bar_extend_down(struct strip *strip) {
    for (size_t i = strip->length; i < strip->length * strip->size; i++) {
        strip->cells[i] = strip->cells[i - strip->length];
        strip->cells[i].lookalike = LOOKALIKE_NOTHING;
    }
}

/* Among other parts, its frame keeps further from them than letters do. */
static void bar_draw_pixels(struct strip *strip, const struct room *room, double percent) {
    const struct lettering *lettering = line_lettering(room_line(room), room->size);
    size_t margin = room->width < line_width(room_line(room)) ? lettering->gap : 0;
    if (room->width > 2 * margin)
        pixels_draw_bar(lettering, percent, room->width - 2 * margin, strip->cells + margin,
                        strip->length);
}

static void bar_draw_cells(struct strip *strip, const struct room *room, double percent) {
    const struct line *line = room_line(room);
    bool patterns = line->kind == LINE_7SEG
                        ? line->bits && typesetter_claim(room->setter, room->line, '|', RANK_BAR)
                        : !line_kind_has_font(line->kind);
    if (patterns)
        bar_draw_patterns(strip, line, percent);
    else if (!bar_draw_blocks(strip, room, percent))
        bar_draw_filler(strip, room, percent);
    if (line->kind == LINE_MATRIX && room->width < line->columns)
        bar_name_columns(strip, line);
    bar_extend_down(strip);
}

struct strip strip_of_bar(const struct room *room, double percent) {
    struct strip strip = strip_new(room, room->width);
    if (room_line(room)->raster)
        bar_draw_pixels(&strip, room, percent);
    else
        bar_draw_cells(&strip, room, percent);
    room->setter->drew_large |= room->size > 1;
    return strip;
}
