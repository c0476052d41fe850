/*
 * Finding a link's latency: the port waits for all that is still owed, and then times a hello for
 * which it waits long. That stops the port for a second or so, so it takes a reason.
 */
#pragma once

#include "daemon/port/wire.h"

/* Starts zeroed. */
struct sounding {
    unsigned hints;     /* failures since the last hello, with input that may have been late */
    size_t hellos_left; /* while it is under way */
    usec_t rest_until;
};

/* Each of the `peers` gets a try. */
void sounding_begin(struct sounding *sounding, struct wire *wire, size_t peers);
bool sounding_is_under_way(const struct sounding *sounding);

/* One that was answered. */
void sounding_note_hello(struct sounding *sounding, struct wire *wire);
/* Whether the failures so far speak for a slow link. */
bool sounding_note_failure(struct sounding *sounding, struct wire *wire);
