/* Which module the config describes. The adapter and the emulator both go by it. */
#pragma once

#include "protocols/core/protocol.h"

enum superlcd_option {
    OPTION_COLUMNS,
    OPTION_LINE1_ADDRESS,
    OPTION_LINE2_ADDRESS,
    OPTION_LAST_CELL,
    OPTION_KEYS,
    OPTION_OUTPUTS,
    OPTION_REFRESH
};

enum { SUPERLCD_MAX_COLUMNS = 40, SUPERLCD_PINS = 8 };

/* The pins that have a button, and their level while it is pressed. */
struct superlcd_keys {
    unsigned count;
    uint8_t pins[SUPERLCD_PINS]; /* of each key, in the option's order */
    uint8_t mask;                /* bit N: pin N is a key */
    uint8_t active_low;          /* bit N: pressing pulls pin N low */
};

struct superlcd_module {
    unsigned columns;
    unsigned line_addresses[2];
    bool skips_last_cell;
    struct superlcd_keys keys;
    uint8_t outputs;    /* bit N: pin N may be driven */
    bool lists_outputs; /* else they are all that are no keys */
};

extern const struct param superlcd_options[];

bool superlcd_options_read(const struct setup *setup, struct superlcd_module *module,
                           struct problem *problem);
