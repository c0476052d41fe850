/* The letters and icons of one size of text, as columns of dots. Each is drawn once, and kept. */
#pragma once

#include "daemon/font/font.h"

enum { BAND_DOTS = 32, GLYPH_BUCKETS = 64 };

struct glyph {
    struct glyph *next;
    uint32_t code;
    bool missing;        /* it is then a space */
    uint16_t width, gap; /* the next letter starts after both */
    uint32_t columns[];  /* `width` of them for each band, with bit 0 at the top */
};

/* Its owner fills in the first group, and then calls `lettering_measure`. */
struct lettering {
    struct font_size size;
    struct font_size spare; /* for a letter that only a smaller size has */
    unsigned height;        /* of the columns; the letters stand in their middle */
    unsigned icon_height;   /* at most */
    unsigned narrowest;     /* the least width and gap of a letter */

    unsigned pitch, gap; /* from one digit to the next, and the widest gap of any letter */
    unsigned space;      /* with its gap */
    unsigned digit_top, digit_height;

    struct glyph *glyphs[GLYPH_BUCKETS];
    size_t kept_bytes;
};

/* Again after any change. False if a digit is missing. */
bool lettering_measure(struct lettering *lettering);
void lettering_clear(struct lettering *lettering);

/* Never NULL. It lasts until the next call. A sign that means one of our icons is missing. */
const struct glyph *lettering_glyph(struct lettering *lettering, uint32_t code);

static inline unsigned lettering_bands(const struct lettering *lettering) {
    return (lettering->height + BAND_DOTS - 1) / BAND_DOTS;
}
