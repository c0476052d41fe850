/* The fuzzer's bytes, taken from the front. Once they are used up, all numbers are 0. */
#pragma once

#include "protocols/core/basics.h"

struct input {
    const uint8_t *bytes;
    size_t length;
};

uint8_t input_byte(struct input *input);
/* Takes as many bytes as the bound needs. */
uint32_t input_below(struct input *input, uint64_t bound);
/* Often one of the two ends. */
double input_between(struct input *input, double min, double max, bool whole);

/* At most `length` bytes. */
struct input input_take(struct input *input, size_t length);
/* What comes before the separator, which is dropped; without one, all. */
struct input input_until(struct input *input, const char *separator);
/* A line, decoded as a payload is and cut to `limit` characters. The caller frees it. */
char *input_text(struct input *input, size_t limit);

#define INPUT_CHOICE(input, array) ((array)[input_below(input, COUNT_OF(array))])
