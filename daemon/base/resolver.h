/* Name lookup off the loop. */
#pragma once

#include "protocols/core/basics.h"

enum { MAX_ADDRESSES = 8, MAX_ADDRESS_TEXT = 64 };

struct addresses {
    size_t count;
    char numeric[MAX_ADDRESSES][MAX_ADDRESS_TEXT]; /* IPv4 or IPv6, in the order to try them */
    char error[128];                               /* why there are none */
};

/* The lookup is freed before this is called. */
typedef void resolved_fn(void *context, const struct addresses *addresses);

/* Calls back later, never from within this call. A numeric host needs no child process. */
struct lookup *lookup_start(const char *host, resolved_fn *resolved, void *context);
/* Takes NULL. */
void lookup_cancel(struct lookup *lookup);
