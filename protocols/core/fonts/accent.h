/* Letters that Unicode can write both as one code point and as a base with a combining mark. */
#pragma once

#include "protocols/core/basics.h"

/* The one code point for `base` followed by `mark`, or 0. */
uint32_t accent_join(uint32_t base, uint32_t mark);

/* The reverse. False if `code` is no such letter. */
bool accent_split(uint32_t code, uint32_t *base, uint32_t *mark);
