/* What the sender of an accepted command should know, such as what of a slide cannot show. */
#pragma once

#include "protocols/core/basics.h"

enum { MAX_WARNINGS = 4 };

/* Further ones are dropped. */
struct warnings {
    size_t count;
    char *messages[MAX_WARNINGS];
};

void warnings_add(struct warnings *warnings, const char *format, ...) PRINTF_LIKE(2);
void warnings_clear(struct warnings *warnings);
