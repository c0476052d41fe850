/* Our 5x7 font, for dot matrices and for the user-defined characters of LCDs. */
#pragma once

#include "protocols/core/fonts/glyphs.h"

/* The block elements that fill 1 to 5 of a cell's dot columns from the left. */
extern const uint16_t dot_font_bar_glyphs[DOT_FONT_WIDTH];

/*
 * A glyph's columns from the left, bit 0 at the top; only bars and the pieces of large signs use
 * the eighth row. It has those, the icons, printable ASCII, the letters of Latin-1 and of central
 * European languages, `°` and `€`; and of Cyrillic and Greek, the letters that look like no other.
 * False for all else.
 */
bool dot_font_columns(uint32_t code, uint8_t columns[DOT_FONT_WIDTH]);

/* The character that stands for a glyph in text: itself, unless it is one of our own. */
uint32_t dot_font_character(uint32_t glyph);

/* The glyph that is drawn so, or 0. No two are drawn alike. */
uint16_t dot_font_glyph(const uint8_t columns[DOT_FONT_WIDTH]);
