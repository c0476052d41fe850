/* Our 7-segment font. Segment A is at the top, B to F follow clockwise, G is in the middle. */
#pragma once

#include "protocols/core/frame.h"

/* Also the bit order of the `segments` line object. */
enum {
    SEGMENT_G = 1 << 0,
    SEGMENT_F = 1 << 1,
    SEGMENT_E = 1 << 2,
    SEGMENT_D = 1 << 3,
    SEGMENT_C = 1 << 4,
    SEGMENT_B = 1 << 5,
    SEGMENT_A = 1 << 6,
    SEGMENT_POINT = 1 << 7,
};

/* The pattern for a code point, or -1. The 6 and the 9 have tails; the 7 is A, B and C. */
int seven_segment_pattern(uint32_t code);

/* What a pattern, without its point, reads as: a digit where it can; 0 if nothing. */
uint16_t seven_segment_glyph(uint8_t pattern);

/* Such a byte as most chips take it: A is bit 0, G bit 6, and the point stays. */
uint8_t seven_segment_from_a(uint8_t byte);

static inline uint8_t seven_segment_byte(struct cell cell) {
    return (uint8_t)(cell.pattern | (cell.point ? SEGMENT_POINT : 0));
}
