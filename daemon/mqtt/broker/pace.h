/*
 * Waking up costs more than a command does. So while more than a thousand packets a second keep
 * coming, they are left to gather for a moment, and are then read and answered together.
 */
#pragma once

#include "daemon/base/clock.h"

struct pace {
    usec_t level; /* of a leaky bucket, as the time at which it will be empty */
};

/* Notes that a read took this many packets. Returns how long the next should wait, or NEVER. */
usec_t pace_note_read(struct pace *pace, unsigned packets, usec_t now);
