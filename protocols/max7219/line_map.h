/* Which register of which chip drives each LED. The adapter and the emulator both go by it. */
#pragma once

#include "protocols/max7219/options.h"

enum { CHIP_DIGITS = 8, MAX_CHIPS = MAX_CELLS / CHIP_DIGITS };

/* Counted from the input: each chip has 8 places, which are its digits or a matrix's columns. */
struct max7219_line_map {
    struct line lines[MAX_LINES];
    unsigned line_count, chip_count;
    uint16_t places[MAX_CELLS]; /* of each cell in a frame */
    unsigned cell_count;
    enum max7219_module module;
    unsigned turns; /* by a quarter, clockwise */
};

struct max7219_led {
    unsigned chip, digit;
    uint8_t mask;
};

bool max7219_line_map_parse(struct max7219_line_map *map, const struct value *options,
                            struct problem *problem);

/* For a bit of a matrix's cell, or of `seven_segment_byte`. */
struct max7219_led max7219_led_of(const struct max7219_line_map *map, const struct line *line,
                                  unsigned column, unsigned bit);
