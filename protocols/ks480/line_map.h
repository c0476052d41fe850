/*
 * The glass on the chip, as the options describe it. The chip knows it as numbered objects of 1 to
 * 16 segments each; two tables from the maker say where those segments are.
 */
#pragma once

#include "protocols/ks480/options.h"

enum {
    KS480_MAX_OBJECTS = 128,
    KS480_MAX_SEGMENTS = 510,
    KS480_MAX_SEGMENT_TABLE = 1020,
    KS480_MAX_OBJECT_TABLE = 255,
    KS480_CLOCK_DIGITS = 6,
};

/* Objects in a row. */
struct ks480_span {
    unsigned first, count;
};

struct ks480_line {
    enum line_kind kind;
    unsigned segments; /* in each cell */
    bool reversed;
    struct ks480_span cells;
    struct ks480_span points; /* none, one for each cell, or for each but the rightmost */
};

struct ks480_table {
    uint8_t bytes[KS480_MAX_SEGMENT_TABLE];
    size_t length;
};

struct ks480_line_map {
    struct ks480_line lines[MAX_LINES];
    unsigned line_count;
    struct switch_names symbols;
    uint8_t symbol_objects[MAX_SWITCHES];

    uint8_t segments[KS480_MAX_OBJECTS]; /* of each object; 0 if the options do not name it */
    unsigned object_count;
    uint8_t segment_order[7]; /* which of SEGMENT_A..G each bit of a 7-segment object lights */
    struct ks480_table segment_table, object_table;
};

/* `map` starts zeroed. */
bool ks480_line_map_read(struct ks480_line_map *map, const struct value *options,
                         struct problem *problem);

/* The object of a line's cell or point, counted from the left. */
static inline unsigned ks480_object_at(const struct ks480_line *line, struct ks480_span span,
                                       unsigned column) {
    return span.first + (line->reversed ? span.count - 1 - column : column);
}
