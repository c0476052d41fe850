/* The character ROMs of dot-matrix LCDs, and the eight characters that a user can define. */
#pragma once

#include <uchar.h>

#include "protocols/core/basics.h"

enum {
    CHARSET_SLOTS = 8, /* user-defined characters: codes 0 to 7, and again 8 to 15 */
    CHARSET_ROWS = 8,  /* of dots in one, from the top; bit 4 is at the left */
    UNREADABLE_GLYPH = 0xFFFD,
};

/* Consecutive codes and their glyphs. A character set is a table that ends with no glyphs. */
struct charset {
    uint8_t first;
    const char16_t *glyphs;
};

enum charset_id {
    CHARSET_A00,   /* HD44780, Japanese */
    CHARSET_A02,   /* HD44780, European */
    CHARSET_ASCII, /* only what those two agree on, for an unknown ROM */
};

/* Both are indexed by `enum charset_id`. The names end with NULL. */
extern const char *const charset_names[];
extern const struct charset *const charsets[];

/* The ROM's code for a code point, or -1. */
int charset_code(const struct charset *charset, uint32_t glyph);

/* The dots of a user-defined character that shows a glyph of our font. False for any other. */
bool charset_draw(uint32_t glyph, uint8_t rows[CHARSET_ROWS]);

/* What a code looks like on the glass. `cgram` has the rows of one slot after another. */
uint16_t charset_read(const struct charset *charset, const uint8_t *cgram, uint8_t code);
