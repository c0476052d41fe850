/* What follows the last `:` in a template's braces: zeros, a width and decimals, as in `05.1`. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/feed/template/filters.h"

#define NO_VALUE "--"

/* All zero for none. */
struct format {
    bool zeros, has_decimals;
    unsigned width, decimals;
};

bool format_parse(struct format *format, const char *text);

/* Numbers stand at the right of their width, and words at the left. */
void format_write(const struct format *format, const struct sample *sample, struct buffer *out);
