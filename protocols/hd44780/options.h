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

enum hd44780_expander { EXPANDER_PCF8574, EXPANDER_MCP23008, EXPANDER_MCP23017 };

/* Each is a mask of the expander's port, which on an MCP23017 is port B. */
struct hd44780_pins {
    uint8_t rs, rw, enable, backlight;
    unsigned data_shift; /* D4 to D7 are on four pins in a row, from this one */
    bool data_reversed;  /* D7 comes first */
    bool lit_when_low;
    enum hd44780_expander expander;
};

/* The plate's port A: keys from the first pin on, and two colours. Blue is `pins.backlight`. */
enum { PLATE_KEY_COUNT = 5, PLATE_KEYS = 0x1F, PLATE_RED = 0x40, PLATE_GREEN = 0x80 };

enum { MCP_FIRST_ADDRESS = 0x20, MCP_LAST_ADDRESS = 0x27, PCF_USUAL_ADDRESS = 0x27 };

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

int hd44780_usual_address(const struct value *options);
bool hd44780_options_read(const struct setup *setup, struct hd44780_module *module,
                          struct problem *problem);
