/* Tells chips apart without a write: a long read goes round and round a chip's registers. */
#pragma once

#include "protocols/core/basics.h"

/* How many of the bytes differ from the one `period` before. */
static inline size_t repeats_broken(const uint8_t *bytes, size_t length, size_t period) {
    size_t count = 0;
    for (size_t i = period; i < length; i++)
        count += bytes[i] != bytes[i - period];
    return count;
}
