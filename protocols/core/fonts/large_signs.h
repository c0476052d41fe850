/* Digits and a few signs, two to four lines high, from the user-defined characters of an LCD. */
#pragma once

#include <uchar.h>

#include "protocols/core/fonts/glyphs.h"

extern const char16_t large_signs[];

/* In cells, at every size; 0 for a character that is none of them. */
unsigned large_sign_width(uint32_t code);

/* The glyph in one cell of a sign that is `size` lines high: a blank, a full block or a piece. */
uint16_t large_sign_glyph(uint32_t code, unsigned size, unsigned line, unsigned column);

/* Pieces are the glyphs from FIRST_PIECE_GLYPH on. Both are false or 0 for any other. */
bool large_piece_columns(uint32_t glyph, uint8_t columns[DOT_FONT_WIDTH]);
/* The block element that looks most like it. */
uint16_t large_piece_likeness(uint32_t glyph);
