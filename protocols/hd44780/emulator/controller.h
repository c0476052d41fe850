/* The HD44780's memory and instructions, apart from its pins and its timing. */
#pragma once

#include "protocols/core/basics.h"

enum { LINE = 40 };

struct controller {
    uint8_t ddram[128], cgram[64];
    uint8_t address;
    bool in_cgram;
    bool four_bits, two_lines, showing, cursor, blinking, decrements, shifts;
    unsigned shift;
    bool second_nibble;
    uint8_t first_nibble;
    usec_t reset_until, busy_until;
};

void hd44780_controller_run(struct controller *lcd, uint8_t byte);
void hd44780_controller_write(struct controller *lcd, uint8_t byte);
void hd44780_controller_advance(struct controller *lcd, bool back);
uint8_t *hd44780_controller_addressed(struct controller *lcd);
