/* Which of the board's positions are fitted with digits, and how they form lines. */
#pragma once

#include "protocols/bifc/packets.h"
#include "protocols/core/capabilities.h"

struct bifc_line_map {
    unsigned columns[MAX_LINES];
    unsigned line_count;
    uint8_t positions[BIFC_DIGITS]; /* of a frame's cells */
    unsigned cell_count;
    unsigned next_start; /* behind the last line */
};

/* `options` are the values of `bifc_options`. */
bool bifc_line_map_parse(struct bifc_line_map *map, const struct value *options,
                         struct problem *problem);
