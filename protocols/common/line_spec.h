/* The `lineN` option of devices whose glass the user describes. */
#pragma once

#include "protocols/core/capabilities.h"

#define LINE_SPEC_FORM "KIND COUNT [at START] [bank 1|2] [steps N] [reversed]"

/* MAX_LINES entries of an options table, from their help and any `.implied`. */
#define LINE_OPTION(number, ...) OPTIONAL_TEXT("line" #number, __VA_ARGS__)
#define LINE_OPTIONS(...)                                                                          \
    LINE_OPTION(1, __VA_ARGS__), LINE_OPTION(2, __VA_ARGS__), LINE_OPTION(3, __VA_ARGS__),         \
        LINE_OPTION(4, __VA_ARGS__), LINE_OPTION(5, __VA_ARGS__), LINE_OPTION(6, __VA_ARGS__),     \
        LINE_OPTION(7, __VA_ARGS__), LINE_OPTION(8, __VA_ARGS__)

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

typedef bool line_spec_fn(void *context, const struct line_spec *spec, struct problem *problem);

/* Hands each of the options line1 to line8 that is given to `add`, and names it in any problem. */
bool line_specs_read(const struct value *lines, line_spec_fn *add, void *context,
                     struct problem *problem);
