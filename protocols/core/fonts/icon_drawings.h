/* The drawings of the icons, in their order. */
#pragma once

#include "protocols/core/fonts/dot_drawings.h"
#include "protocols/core/fonts/icons.h"

enum { ICONS_IN_BAND = 7 };

/* Drawings side by side, with a space between them. */
struct icon_band {
    const char *small[DOT_FONT_HEIGHT];
    const char *large[LARGE_ICON_SIDE];
};

extern const struct icon_band icon_bands[];
