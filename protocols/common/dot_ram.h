/*
 * An adapter's shadow of a pixel display's RAM, where a byte is 8 dots of a column with bit 0 on
 * top, and a band is a row of such bytes. It finds the cheapest writes from there to a frame:
 *
 *     dot_ram_begin(ram, job);
 *     while (dot_ram_next(ram, &write))
 *         dot_ram_note(ram, &write); // once it is in an exchange
 */
#pragma once

#include "protocols/core/dialog.h"

enum { DOT_RAM_COLUMNS = 128, DOT_RAM_BANDS = 8, BAND_HEIGHT = 8 };

/* Its owner fills in the first group. It starts with nothing known. */
struct dot_ram {
    unsigned columns, bands;
    unsigned turns;     /* of the picture on the glass, in quarters, clockwise */
    unsigned move_cost; /* of starting another write, where one byte costs 1 */

    uint8_t shown[DOT_RAM_BANDS][DOT_RAM_COLUMNS], wanted[DOT_RAM_BANDS][DOT_RAM_COLUMNS];
    bool known[DOT_RAM_BANDS];
    unsigned band; /* those before it are as wanted */
};

struct dot_write {
    unsigned band, column;
    const uint8_t *bytes;
    size_t length;
};

void dot_ram_forget(struct dot_ram *ram);
/* A job without a frame has no writes. */
void dot_ram_begin(struct dot_ram *ram, const struct job *job);
/* The same write until it is noted. */
bool dot_ram_next(struct dot_ram *ram, struct dot_write *write);
void dot_ram_note(struct dot_ram *ram, const struct dot_write *write);
