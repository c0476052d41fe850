/* The options that every pixel display has. Its adapter only passes them on. */
#pragma once

#include "protocols/core/capabilities.h"

enum { PIXEL_FONT, PIXEL_FONT_SIZE, PIXEL_SHIFT, PIXEL_OPTION_COUNT };

/* That many entries of an options table. */
#define PIXEL_OPTIONS                                                                              \
    OPTIONAL_PARAM(PARAM_TEXT, "font", 1, 0, NULL, "the path of any font that FreeType reads",     \
                   .implied = "Terminus, else the built-in 5x7"),                                  \
        OPTIONAL_INTEGER("font_size", 5, 128, NULL, "the height of a line, in dots",               \
                         .implied = "`12`, or a bitmap font's own"),                               \
        OPTIONAL_NUMBER("shift", 0, 86400, "300",                                                  \
                        "seconds between moves by a dot or two, against burn-in; `0` for none")

/* For `capabilities.pixels`. `options` are the values of those entries; the size is upright. */
struct pixels pixel_options_read(const struct value *options, unsigned width, unsigned height);
