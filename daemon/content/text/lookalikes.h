/* Letters that need no glyph of their own, because one of another script is drawn the same. */
#pragma once

#include "protocols/core/basics.h"

/* The number of a letter that has a look-alike, as `cell.lookalike` holds it; else 0. */
uint8_t lookalike_find(uint32_t letter);

uint16_t lookalike_letter(uint8_t number);
/* What is drawn in its place. */
uint16_t lookalike_glyph(uint8_t number);
