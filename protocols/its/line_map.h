/* Where the user has wired indicators to the controller's two banks of memory. */
#pragma once

#include "protocols/core/capabilities.h"

enum {
    ITS_BANKS = 2, /* the manual's LINE1 and LINE2 */
    ITS_BANK_SIZE = 160,
    ITS_BLOCK = 10, /* character buffers are made of blocks of so many bytes */
};

/* A range of addresses in a bank. */
struct its_span {
    unsigned start, length;
};

struct its_line {
    enum line_kind kind;
    unsigned count; /* of cells */
    unsigned bits;  /* LEDs on each byte; 0 where the controller's font draws */
    unsigned bank;  /* from 0 */
    struct its_span span;
    bool reversed;
};

struct its_line_map {
    struct its_line lines[MAX_LINES];
    unsigned count;
};

/* `lines` are the values of the options line1 to line8. */
bool its_line_map_parse(struct its_line_map *map, const struct value *lines,
                        struct problem *problem);

/* The first line that has an address in `span`, other than `except`; or NULL. */
const struct its_line *its_line_map_find(const struct its_line_map *map, unsigned bank,
                                         struct its_span span, const struct its_line *except);
/* The line that needs the bank's character buffer, or NULL. */
const struct its_line *its_line_map_font_line(const struct its_line_map *map, unsigned bank);
/* From 1, as in the config. */
unsigned its_line_map_number(const struct its_line_map *map, const struct its_line *line);

/* Which cell the line's nth indicator shows, and the other way round. */
unsigned its_line_cell(const struct its_line *line, unsigned position);
/* The same for the LEDs within a cell: a reversed bar also fills each byte from its other end. */
uint8_t its_line_pattern(const struct its_line *line, uint32_t pattern);
/* How many tens of indicators its character buffer has. */
unsigned its_line_groups(const struct its_line *line);

/* The bytes that a character buffer takes, by the manual's table. */
unsigned its_buffer_length(enum line_kind kind, unsigned groups);

bool its_span_has(struct its_span span, unsigned address);
