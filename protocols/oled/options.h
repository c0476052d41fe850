/* Which OLED module the config describes. The adapter and the emulator both go by it. */
#pragma once

#include "protocols/common/pixel_options.h"
#include "protocols/core/protocol.h"

enum oled_option {
    OPTION_WIDTH,
    OPTION_HEIGHT,
    OPTION_ROTATION,
    OPTION_PIXELS,
    OPTION_COLUMN_OFFSET = OPTION_PIXELS + PIXEL_OPTION_COUNT,
    OPTION_DC_GPIO,
    OPTION_RESET_GPIO,
    OPTION_READ_BACK,
    OPTION_REFRESH,
};

/* Indexes of `gpios.outputs`. */
enum oled_output { OUTPUT_DC, OUTPUT_RESET };

enum { SSD1306_COLUMNS = 128, SH1106_COLUMNS = 132 };

struct oled_module {
    unsigned width, height; /* of the glass, unturned */
    unsigned turns;         /* of the picture on it, in quarters, clockwise */
    unsigned first_column;  /* in the RAM */
    bool rows_alternate;    /* between the two sides of the chip */
};

extern const struct param oled_options[];

bool oled_options_read(const struct setup *setup, unsigned ram_columns, struct oled_module *module,
                       struct problem *problem);
