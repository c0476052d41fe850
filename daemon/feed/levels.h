/* Topics against filters with the wildcards `+` and `#`. */
#pragma once

#include "daemon/base/buffer.h"

/* Adds to `matched`, which may be NULL, what each wildcard stands for, after a `/` each. */
bool levels_match(const char *filter, const char *topic, struct buffer *matched);
