/* A feed's template, filled in from a payload. */
#pragma once

#include "daemon/base/buffer.h"

/* What the payload lacks, or has no number for where one is wanted, is `--`. */
void feed_text_write(struct buffer *out, const char *template, const void *payload, size_t length);
