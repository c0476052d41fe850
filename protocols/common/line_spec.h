/* The `lineN` option of devices whose glass the user describes. */
#pragma once

#include "protocols/core/capabilities.h"

#define LINE_SPEC_FORM "KIND COUNT [at START] [bank 1|2] [steps N] [reversed]"

/* MAX_LINES entries of an options table. */
#define LINE_OPTION(number) OPTIONAL_TEXT("line" #number, LINE_SPEC_FORM)
#define LINE_OPTIONS                                                                               \
    LINE_OPTION(1), LINE_OPTION(2), LINE_OPTION(3), LINE_OPTION(4), LINE_OPTION(5),                \
        LINE_OPTION(6), LINE_OPTION(7), LINE_OPTION(8)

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
