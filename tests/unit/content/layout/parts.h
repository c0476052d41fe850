/* Parts as literals, for the lists of `PARTS`. */
#pragma once

#include "tests/unit/content/stage.h"

#define WORDS(string)                                                                              \
    { PART_TEXT, .text = (string) }
#define FILL(string)                                                                               \
    { PART_FILL, .text = (string) }
#define CLOCK(format)                                                                              \
    { PART_CLOCK, .text = (format) }
#define ICON(name)                                                                                 \
    { PART_ICON, .icon = icon_named(name) }
#define LEVEL(percent)                                                                             \
    { PART_BAR, .number = (percent) }
#define VALUE(value, unit)                                                                         \
    { PART_VALUE, .number = (value), .decimals = -1, .suffix = (unit) }

#define show_parts(...) show(.lines[0] = PARTS(__VA_ARGS__))

#define assert_parts(glass, ...)                                                                   \
    do {                                                                                           \
        show_parts(__VA_ARGS__);                                                                   \
        assert_glass(glass);                                                                       \
    } while (0)
