#include "daemon/content/layout/pixels.h"

#include <assert.h>
#include <math.h>

enum { ROWS_TO_A_STROKE = 12 };

void pixels_draw_letter(struct lettering *lettering, struct cell letter, struct cell *cells,
                        size_t stride) {
    const struct glyph *glyph = lettering_glyph(lettering, letter.glyph);
    if (letter.glyph == ' ')
        return;
    for (size_t band = 0; band < lettering_bands(lettering); band++)
        for (size_t x = 0; x < glyph->width; x++)
            cells[band * stride + x] =
                (struct cell){.pattern = glyph->columns[band * glyph->width + x]};
    cells[0].glyph = letter.glyph;
    cells[0].lookalike = letter.lookalike;
    cells[glyph->width - 1].point = true;
}

/* As high as a digit: a frame with round corners, then a margin, and in it the level. */
struct gauge {
    size_t width, height;
    size_t stroke, inset;
    size_t lit; /* columns of the level */
};

static size_t columns_full(double percent, size_t columns) {
    return percent > 0 ? (size_t)lround(MIN(percent, 100) * columns / 100) : 0;
}

static struct gauge gauge_new(size_t width, size_t height, double percent) {
    struct gauge gauge = {width, height, .stroke = 1 + height / ROWS_TO_A_STROKE};
    size_t side = MIN(width, height);
    gauge.inset = MIN(2 * gauge.stroke, (side - 1) / 2 / gauge.stroke * gauge.stroke);
    gauge.lit = columns_full(percent, width - 2 * gauge.inset);
    return gauge;
}

static bool gauge_is_lit(const struct gauge *gauge, size_t x, size_t y) {
    size_t across = MIN(x, gauge->width - 1 - x), down = MIN(y, gauge->height - 1 - y);
    if (MIN(across, down) >= gauge->inset)
        return x - gauge->inset < gauge->lit;
    return MIN(across, down) < gauge->stroke && across + down > 0;
}

/* It reads as on an LCD: a block for each letter's width that is full, and blanks for the rest. */
static void bar_name_columns(size_t full, unsigned pitch, struct cell *cells) {
    for (size_t x = 0; x < full - full % pitch; x++) {
        cells[x].glyph = x % pitch ? 0 : u'█';
        cells[x].point = x % pitch == pitch - 1;
    }
}

void pixels_draw_bar(const struct lettering *lettering, double percent, size_t width,
                     struct cell *cells, size_t stride) {
    struct gauge gauge = gauge_new(width, lettering->digit_height, percent);
    for (size_t y = 0, row = lettering->digit_top; y < gauge.height; y++, row++)
        for (size_t x = 0; x < width; x++)
            cells[row / BAND_DOTS * stride + x].pattern |= (uint32_t)gauge_is_lit(&gauge, x, y)
                                                           << row % BAND_DOTS;
    bar_name_columns(columns_full(percent, width), lettering->pitch, cells);
}

static void column_print(uint32_t column, size_t x, size_t y, struct bitmap *dots) {
    assert(!column || (x < dots->width && y + BAND_DOTS - __builtin_clz(column) <= dots->height));
    for (; column; column &= column - 1)
        bitmap_set(dots, (int)x, (int)y + __builtin_ctz(column), true);
}

void pixels_print(const struct cell *columns, size_t width, struct offset corner,
                  struct bitmap *dots) {
    for (size_t x = 0; x < width; x++)
        column_print(columns[x].pattern, corner.x + x, corner.y, dots);
}

void pixels_print_glyph(const struct lettering *lettering, const struct glyph *glyph,
                        struct offset corner, struct bitmap *dots) {
    for (size_t band = 0; band < lettering_bands(lettering); band++)
        for (size_t x = 0; x < glyph->width; x++)
            column_print(glyph->columns[band * glyph->width + x], corner.x + x,
                         corner.y + band * BAND_DOTS, dots);
}

/*
 * What lies between whole letters reads as spaces. A frame has a cell for each narrowest letter, so
 * those may take only the cells that are left.
 */
void pixels_read(const struct line *line, unsigned size, const struct cell *columns,
                 struct cell *cells) {
    const struct lettering *lettering = line_lettering(line, size);
    size_t count = 0, start = SIZE_MAX, end = 0;
    for (size_t x = 0; x < line->raster->width; x++) {
        if (columns[x].glyph > ' ')
            start = x;
        if (!columns[x].point || start == SIZE_MAX)
            continue;
        size_t spaces = start - end > lettering->gap ? (start - end) / lettering->space : 0;
        count = MAX(count, MIN(count + spaces, start / lettering->narrowest));
        if (count < line->columns)
            cells[count++] =
                (struct cell){.glyph = columns[start].glyph, .lookalike = columns[start].lookalike};
        start = SIZE_MAX;
        end = x + 1;
    }
}
