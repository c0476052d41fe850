/* The dots of a pixel display, upright as its reader sees them: x to the right, y downwards. */
#pragma once

#include "protocols/core/basics.h"

enum { MAX_BITMAP_BYTES = 1024 };

/* Rows from the top, each of `bitmap_stride` bytes with bit 7 at the left. Spare bits are 0. */
struct bitmap {
    unsigned width, height;
    uint8_t bytes[MAX_BITMAP_BYTES];
};

/* All dark. The size must fit. */
void bitmap_init(struct bitmap *bitmap, unsigned width, unsigned height);

static inline size_t bitmap_stride(const struct bitmap *bitmap) {
    return (bitmap->width + 7) / 8;
}

/* Everything beyond the edges is dark, as is all of NULL. */
static inline bool bitmap_get(const struct bitmap *bitmap, int x, int y) {
    return bitmap && (unsigned)x < bitmap->width && (unsigned)y < bitmap->height &&
           bitmap->bytes[y * bitmap_stride(bitmap) + x / 8] & 0x80 >> x % 8;
}

/* A dot beyond the edges is dropped. */
void bitmap_set(struct bitmap *bitmap, int x, int y, bool lit);

/* Whether the same dots are lit, in two of one size. Either may be NULL. */
bool bitmap_equal(const struct bitmap *a, const struct bitmap *b);

/* Copies into `*store`, which is allocated at first need, and returns the copy. NULL gives NULL. */
const struct bitmap *bitmap_keep(struct bitmap **store, const struct bitmap *bitmap);
