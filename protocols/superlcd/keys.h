/* The `keys` option: which pins have a button, and their level while it is pressed. */
#pragma once

#include "protocols/problem.h"

enum { SUPERLCD_PINS = 8 };

struct superlcd_keys {
    unsigned count;
    uint8_t pins[SUPERLCD_PINS]; /* of each key, in the option's order */
    uint8_t mask;                /* bit N: pin N is a key */
    uint8_t active_low;          /* bit N: pressing pulls pin N low */
};

/* `text` may be NULL. */
bool superlcd_keys_parse(const char *text, struct superlcd_keys *keys, struct problem *problem);
