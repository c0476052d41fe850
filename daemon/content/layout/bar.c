#include "daemon/content/layout/bar.h"

#include <math.h>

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

static bool bar_draw_blocks(struct strip *strip, struct typesetter *setter, unsigned line,
                            double percent) {
    struct cell block = {.glyph = dot_font_bar_glyphs[DOT_FONT_WIDTH - 1]};
    if (!typesetter_claim(setter, line, block.glyph, RANK_BAR))
        return false;
    size_t lit = steps_lit(percent, strip->length * DOT_FONT_WIDTH);
    size_t whole = lit / DOT_FONT_WIDTH, rest = lit % DOT_FONT_WIDTH;
    if (rest && typesetter_claim(setter, line, dot_font_bar_glyphs[rest - 1], RANK_BAR))
        strip->cells[whole].glyph = dot_font_bar_glyphs[rest - 1];
    else
        whole = steps_lit(percent, strip->length);
    bar_fill(strip, whole, block);
    return true;
}

static void bar_draw_filler(struct strip *strip, struct typesetter *setter, unsigned line,
                            double percent) {
    const char *filler = fillers;
    while (*filler && !typesetter_claim(setter, line, *filler, RANK_BAR))
        filler++;
    if (!*filler)
        return;
    struct cell cell = {.glyph = *filler};
    if (typesetter_line(setter, line)->kind == LINE_7SEG)
        cell.pattern = seven_segment_pattern(cell.glyph);
    bar_fill(strip, steps_lit(percent, strip->length), cell);
}

struct strip strip_of_bar(struct typesetter *setter, unsigned line, double percent) {
    const struct line *shape = typesetter_line(setter, line);
    struct strip strip = strip_new(shape->columns);
    bool patterns = shape->kind == LINE_7SEG
                        ? shape->bits && typesetter_claim(setter, line, '|', RANK_BAR)
                        : !line_kind_has_font(shape->kind);
    if (patterns)
        bar_draw_patterns(&strip, shape, percent);
    else if (!bar_draw_blocks(&strip, setter, line, percent))
        bar_draw_filler(&strip, setter, line, percent);
    return strip;
}
