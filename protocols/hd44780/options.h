/* Which LCD and backpack the config describes. The adapter and the emulator both go by it. */
#pragma once

#include "protocols/common/charset.h"
#include "protocols/core/protocol.h"

enum hd44780_option {
    OPTION_COLUMNS,
    OPTION_ROWS,
    OPTION_HALVES,
    OPTION_BACKPACK,
    OPTION_CHARSET,
    OPTION_READ_BACK,
    OPTION_REFRESH,
};

/* Each is a mask of the PCF8574's port. */
struct hd44780_pins {
    uint8_t rs, rw, enable, backlight;
    unsigned data_shift; /* D4 to D7 are on four pins in a row, from this one */
    bool lit_when_low;
};

/* Where the right half of a row is. Only a 16x1 can have it at the start of the second line. */
enum hd44780_right_half { HALF_IN_LINE_1, HALF_IN_LINE_2, HALF_IN_EITHER };

struct hd44780_module {
    struct hd44780_pins pins;
    unsigned columns, rows;
    enum hd44780_right_half right_half;
    const struct charset *charset;
    bool read_back;
};

extern const struct param hd44780_options[];

bool hd44780_options_read(const struct setup *setup, struct hd44780_module *module,
                          struct problem *problem);
