/* The `lineN` option of devices whose glass the user describes. */
#pragma once

#include "protocols/panel.h"

/* KIND COUNT [at START] [bank 1|2] [steps N] [reversed] */
struct line_spec {
    enum line_kind kind; /* never LINE_CHARACTER */
    unsigned count;      /* of cells, 1..MAX_CELLS */
    int start;           /* 0..255, or -1 if not given */
    unsigned bank;       /* 0 if not given */
    unsigned steps;      /* LEDs in each cell of a bar, 1..16; 0 if not given */
    bool reversed;
};

/* `key` is "line1" or the like, for the problem. */
bool line_spec_parse(const char *key, const char *text, struct line_spec *spec,
                     struct problem *problem);
