/* The drawings from which dot_font.c makes its glyphs. */
#pragma once

#include <uchar.h>

enum { DOT_FONT_HEIGHT = 7 };

/* Drawings side by side, with a space between them. A table ends with a band without codes. */
struct band {
    const char16_t *codes;
    const char *rows[DOT_FONT_HEIGHT];
};

extern const struct band dot_drawings[];
/* Lower forms, which leave room for an accent and keep capitals apart from small letters. */
extern const struct band dot_low_forms[];
extern const struct band dot_marks[];
