/* Our icons, each drawn for a cell of 5x7 dots and again larger, and the signs that mean them. */
#pragma once

#include <uchar.h>

#include "protocols/core/fonts/glyphs.h"

/* With a gap, that is two cells of a 6x12 font. */
enum { LARGE_ICON_SIDE = 11 };

/* Icon N is the glyph FIRST_ICON_GLYPH + N. */
struct icon {
    const char *name;
    const char32_t *signs; /* it reads as the first */
};

extern const struct icon icons[];
extern const size_t icon_count;

/* Each is NULL if there is none. A name may be in any case. */
const struct icon *icon_named(const char *name);
const struct icon *icon_of_sign(uint32_t code);
const struct icon *icon_of_glyph(uint32_t glyph);

uint16_t icon_glyph(const struct icon *icon);

/* Columns from the left, bit 0 at the top. */
void icon_columns(const struct icon *icon, uint8_t columns[DOT_FONT_WIDTH]);
void icon_large_columns(const struct icon *icon, uint16_t columns[LARGE_ICON_SIDE]);
