/* Which board the config describes. The adapter and the emulator both go by it. */
#pragma once

#include "protocols/core/protocol.h"

enum ht16k33_option { OPTION_BOARD, OPTION_LARGE, OPTION_ROTATION, OPTION_KEYS, OPTION_REFRESH };

enum ht16k33_kind { BOARD_7SEG, BOARD_14SEG, BOARD_8X8, BOARD_16X8 };

enum { KEY_SCANS = 3, KEY_INPUTS = 13 };

struct ht16k33_key {
    char name[MAX_LABEL];
    unsigned scan, input; /* both from 0 */
};

struct ht16k33_board {
    enum ht16k33_kind kind;
    bool large;
    unsigned turns; /* of the picture: quarters, clockwise */
    struct ht16k33_key keys[MAX_KEYS];
    unsigned key_count;
};

extern const struct param ht16k33_options[];

bool ht16k33_options_read(const struct setup *setup, struct ht16k33_board *board,
                          struct problem *problem);
