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
