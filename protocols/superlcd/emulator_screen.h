/* The text of an emulated Super LCD, with its cursor and its two ways of scrolling. */
#pragma once

#include "protocols/basics.h"

struct superlcd_screen {
    unsigned columns; /* at most 40 */
    unsigned rows;    /* those that the mode leaves to text */
    unsigned line2_address;
    bool scrolls_at_once;

    uint8_t text[2 * 40]; /* row by row */
    unsigned cursor;
};

void superlcd_screen_clear(struct superlcd_screen *screen);
/* The screen must have a row. */
void superlcd_screen_print(struct superlcd_screen *screen, uint8_t character);
/* False if the location is outside the text. */
bool superlcd_screen_locate(struct superlcd_screen *screen, unsigned location);
/* As a code point. */
uint16_t superlcd_screen_glyph(const struct superlcd_screen *screen, unsigned row, unsigned column);
