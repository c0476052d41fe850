#include "protocols/core/bitmap.h"

#include <assert.h>
#include <string.h>

static size_t bitmap_size(const struct bitmap *bitmap) {
    return bitmap_stride(bitmap) * bitmap->height;
}

void bitmap_init(struct bitmap *bitmap, unsigned width, unsigned height) {
    *bitmap = (struct bitmap){.width = width, .height = height};
    assert(bitmap_size(bitmap) <= MAX_BITMAP_BYTES);
}

void bitmap_set(struct bitmap *bitmap, int x, int y, bool lit) {
    if ((unsigned)x >= bitmap->width || (unsigned)y >= bitmap->height)
        return;
    uint8_t *byte = &bitmap->bytes[y * bitmap_stride(bitmap) + x / 8], bit = 0x80 >> x % 8;
    *byte = lit ? *byte | bit : *byte & ~bit;
}

static bool bitmap_is_dark(const struct bitmap *bitmap) {
    for (size_t i = 0; bitmap && i < bitmap_size(bitmap); i++)
        if (bitmap->bytes[i])
            return false;
    return true;
}

bool bitmap_equal(const struct bitmap *a, const struct bitmap *b) {
    if (a && b && a->width == b->width && a->height == b->height)
        return memcmp(a->bytes, b->bytes, bitmap_size(a)) == 0;
    return bitmap_is_dark(a) && bitmap_is_dark(b);
}

const struct bitmap *bitmap_keep(struct bitmap **store, const struct bitmap *bitmap) {
    if (!bitmap)
        return NULL;
    if (!*store)
        *store = must_allocate(sizeof **store);
    **store = *bitmap;
    return *store;
}
