/* A message, as whoever brings it hands it to the feeds. */
#pragma once

#include "protocols/core/basics.h"

struct arrival {
    const char *topic;
    const void *payload;
    size_t length;
    bool is_replay; /* it may have been kept for long, so it is no event */

    /* Whether a display's state lacks it. Asked only for a display with a feed that wants it. */
    bool (*is_news)(void *context, const char *display);
    void *context;
};
