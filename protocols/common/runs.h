/* The cheapest way to rewrite the changed cells of a character display. */
#pragma once

#include "protocols/core/basics.h"

enum { CURSOR_UNKNOWN = -1 };

/* Cells that are written one after the other. */
struct run {
    unsigned start, length;
    bool moves; /* the cursor must first be moved to `start` */
};

/* Cells through which the device's cursor advances by itself: a line, or several that wrap. */
struct run_search {
    const bool *changed;
    unsigned count;
    unsigned move_cost; /* of a cursor move or a packet's framing, where one cell costs 1 */
    int cursor;         /* the cell that it is on, or CURSOR_UNKNOWN */
    unsigned next;      /* 0 to begin with */
};

/*
 * Finds the next run from the left, or returns false. A run takes in unchanged cells wherever
 * writing them again costs no more than a move.
 */
bool runs_next(struct run_search *search, struct run *run);

/* The one run from the first byte that differs to the last; all of them if `shown` is NULL. */
struct run runs_span(const uint8_t *shown, const uint8_t *wanted, unsigned count);

/* What all remaining runs cost together. */
unsigned runs_cost(struct run_search search);
