#pragma once

#include "tests/fuzz/fuzz.h"

/* Writes the command for `native`, with arguments that the input picks from their ranges. */
void native_json_write(struct buffer *out, const struct native *native, struct input *input);
