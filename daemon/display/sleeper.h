/* Lets a display go dark once nobody has wanted it for a while. */
#pragma once

#include "daemon/base/timer.h"
#include "daemon/display/painter.h"

/* Its owner fills in the first group, and then calls `sleeper_init`. */
struct sleeper {
    usec_t after; /* 0 for never */
    const struct content *content;
    struct painter *painter;

    bool asleep;
    struct timer timer;
};

void sleeper_init(struct sleeper *sleeper);
void sleeper_clear(struct sleeper *sleeper);

/* Starts its time again. It never sleeps on a notification, so call this when one goes, too. */
void sleeper_wake(struct sleeper *sleeper);
