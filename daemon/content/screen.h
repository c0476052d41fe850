#pragma once

#include "daemon/content/slide/slide.h"

/* What others may read of a screen. Valid until the next change or render. */
struct screen {
    char *name;
    struct slide slide;
    int priority;
    usec_t dwell;
    usec_t ttl;
    usec_t updated_at;
    usec_t expires_at; /* or NEVER */
};
