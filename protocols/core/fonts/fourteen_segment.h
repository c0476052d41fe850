/*
 * Our 14-segment font: capitals, digits and signs. Bits 0 to 5 are the outer segments, clockwise
 * from the top; 6 and 7 the middle ones; 8 to 10 the upper `\|/`; 11 to 13 the lower `/|\`.
 */
#pragma once

#include "protocols/core/basics.h"

/* The pattern for a code point, or -1. */
int fourteen_segment_pattern(uint32_t code);

/* Also for small letters, `,` and `:`, as a device with a font of its own may draw them. */
int fourteen_segment_likeness(uint32_t code);

/* The code point that is drawn so, or 0. No two are drawn alike. */
uint16_t fourteen_segment_glyph(uint32_t pattern);
