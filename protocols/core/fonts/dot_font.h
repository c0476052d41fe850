/* Our 5x7 font, for dot matrices and for the user-defined characters of LCDs. */
#pragma once

#include "protocols/core/basics.h"

enum { DOT_FONT_WIDTH = 5 };

/* The block elements that fill 1 to 5 of a cell's dot columns from the left. */
extern const uint16_t dot_font_bar_glyphs[DOT_FONT_WIDTH];

/*
 * A glyph's columns from the left, bit 0 at the top; only bars use the eighth row. It has printable
 * ASCII, the letters of Latin-1 and of central European languages, `°`, `€` and the bars;
 * and of Cyrillic and Greek, the letters that look like no other. False for all else.
 */
bool dot_font_columns(uint32_t code, uint8_t columns[DOT_FONT_WIDTH]);

/* The code point that is drawn so, or 0. No two are drawn alike. */
uint16_t dot_font_glyph(const uint8_t columns[DOT_FONT_WIDTH]);
