/* Which board the config describes. The adapter and the emulator both go by it. */
#pragma once

#include "protocols/core/protocol.h"

enum tm1637_option {
    OPTION_CLK,
    OPTION_DIO,
    OPTION_COLUMNS,
    OPTION_COLON,
    OPTION_DIGIT_ORDER,
    OPTION_REFRESH,
};

enum { TM1637_DIGITS = 6, TM1637_COLON_AFTER = 1 };

struct tm1637_board {
    unsigned columns;
    uint8_t addresses[TM1637_DIGITS]; /* of each digit, from the left */
    bool colon;                       /* in place of the second digit's point, and of all others */
};

extern const struct param tm1637_options[];

bool tm1637_options_read(const struct value *options, struct tm1637_board *board,
                         struct problem *problem);
