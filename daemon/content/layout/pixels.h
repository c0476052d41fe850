/*
 * The cells of a strip for a line of pixels. Each is one column of a band of dots. In the top band,
 * a letter's first column has its glyph and its last one a point, so that it reads only when whole.
 */
#pragma once

#include "daemon/font/raster.h"
#include "protocols/core/frame.h"

static inline struct lettering *line_lettering(const struct line *line, unsigned size) {
    return raster_lettering(line->raster, size);
}

/* Both draw on blank cells, where the band below comes `stride` cells later. */
void pixels_draw_letter(struct lettering *lettering, struct cell letter, struct cell *cells,
                        size_t stride);
void pixels_draw_bar(const struct lettering *lettering, double percent, size_t width,
                     struct cell *cells, size_t stride);

/* Lights the dots of `width` columns of one band, or of a whole glyph. */
void pixels_print(const struct cell *columns, size_t width, struct offset corner,
                  struct bitmap *dots);
void pixels_print_glyph(const struct lettering *lettering, const struct glyph *glyph,
                        struct offset corner, struct bitmap *dots);

/* What the columns of a line's top band read as, in its blank cells of a frame. */
void pixels_read(const struct line *line, unsigned size, const struct cell *columns,
                 struct cell *cells);
