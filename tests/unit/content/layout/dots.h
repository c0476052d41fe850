/* Looks at the dots of the stage's frame. */
#pragma once

#include "tests/unit/content/layout/parts.h"

#define FONTS "/usr/share/fonts/"
#define TERMINUS FONTS "opentype/terminus/terminus-normal.otb"
#define UNIFONT FONTS "opentype/unifont/unifont.otf"
#define DEJAVU FONTS "truetype/dejavu/DejaVuSans.ttf"

/* Around all lit dots. `right` and `bottom` are outside. */
struct extent {
    int left, top, right, bottom;
    unsigned lit;
};

static inline struct extent stage_extent(void) {
    const struct pixels *pixels = &stage.device.capabilities.pixels;
    struct extent extent = {(int)pixels->width, .top = (int)pixels->height};
    for (int y = 0; y < (int)pixels->height; y++)
        for (int x = 0; x < (int)pixels->width; x++)
            if (bitmap_get(stage.frame.dots, x, y))
                extent = (struct extent){MIN(extent.left, x), MIN(extent.top, y),
                                         MAX(extent.right, x + 1), y + 1, extent.lit + 1};
    return extent;
}

/* So many dots of a row, from the left, as `#` and `.`. */
static inline const char *stage_row(int y, int count) {
    static char text[MAX_CELLS];
    for (int x = 0; x < count; x++)
        text[x] = bitmap_get(stage.frame.dots, x, y) ? '#' : '.';
    text[count] = '\0';
    return text;
}

/* Any font on any glass that is at most so high. */
static inline void stage_open_any_pixels(uint64_t *seed, unsigned height) {
    static const char *const fonts[] = {NULL, NULL, TERMINUS, UNIFONT, DEJAVU};
    struct pixels pixels;
    do {
        pixels = (struct pixels){.height = 32 + random_below(seed, height - 31)};
        pixels.width = 32 + random_below(seed, pixels.height > 64 ? 33 : 97);
        pixels.font = fonts[random_below(seed, COUNT_OF(fonts))];
        pixels.font_size = random_below(seed, 2) ? 0 : 5 + random_below(seed, 36);
        pixels.shift = random_below(seed, 4) ? 300 * SECOND : 0;
    } while (!stage_try_pixels(pixels));
}
