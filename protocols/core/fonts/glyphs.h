/* What our fonts of dots have in common. */
#pragma once

#include "protocols/core/basics.h"

enum { DOT_FONT_WIDTH = 5 };

/* Glyphs that are no characters take the place of the surrogates, which no text can hold. */
enum { FIRST_ICON_GLYPH = 0xD800, FIRST_PIECE_GLYPH = 0xDC00, LAST_OWN_GLYPH = 0xDFFF };

static inline bool glyph_is_own(uint32_t glyph) {
    return glyph >= FIRST_ICON_GLYPH && glyph <= LAST_OWN_GLYPH;
}
