/* The parts that change by themselves: clocks and countdowns. */
#pragma once

#include "daemon/content/slide/slide.h"

enum { MAX_LIVE_TEXT = 256 }; /* bytes, with the NUL */

/* For how long texts stay right. Clocks count on the wall clock, so that a jump of it shows. */
struct lifetime {
    usec_t until;
    int64_t wall_from, wall_until;
};

#define ENDLESS ((struct lifetime){NEVER, INT64_MIN, INT64_MAX})

/* `now` itself once the lifetime is over. */
usec_t lifetime_end(const struct lifetime *lifetime, struct moment now);

/* What the part reads now. Cuts `lifetime` back to when that changes. */
void live_format(const struct part *part, struct moment now, char text[MAX_LIVE_TEXT],
                 struct lifetime *lifetime);

bool clock_format_fits(const char *format);
