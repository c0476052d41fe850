/* Letters that need no glyph of their own, because one of another script is drawn the same. */
#pragma once

#include "protocols/core/basics.h"

/* For the cells of a large sign, other than its first. */
enum { LOOKALIKE_NOTHING = UINT8_MAX };

/* The number of a letter that has a look-alike, as `cell.lookalike` holds it; else 0. */
uint8_t lookalike_find(uint32_t letter);

/* For the first cell of one of `large_signs`, which reads as that sign. */
uint8_t lookalike_of_large(uint16_t sign);

/* What the cell reads as; 0 for nothing. */
uint16_t lookalike_letter(uint8_t number);
/* What is drawn in its place. */
uint16_t lookalike_glyph(uint8_t number);
