/* The nearest spelling of a character in plainer ones. */
#pragma once

#include "protocols/core/basics.h"

enum { MAX_SPELLING = 8 };

struct spelling {
    size_t count; /* 0 for a character that is better dropped */
    uint16_t codes[MAX_SPELLING];
};

/* False if there is none. The result may in turn have a plainer spelling, but never in a circle. */
bool transliterate(uint32_t code, struct spelling *spelling);
