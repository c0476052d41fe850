/* A display's non-volatile memory may be written ten times at once, and then once a minute. */
#pragma once

#include "daemon/base/clock.h"

/* Starts zeroed. */
struct wear {
    usec_t repaid_at; /* when all ten are allowed again */
};

/* How long it is until another write is allowed; 0 if one is now. */
usec_t wear_wait(const struct wear *wear);
void wear_add(struct wear *wear);
