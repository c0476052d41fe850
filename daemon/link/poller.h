/* When a link next runs its standing poll, and which answers are news. It does no I/O. */
#pragma once

#include "protocols/core/emulation/cable.h"

/* Starts zeroed. */
struct poller {
    bool standing;
    struct standing_poll poll;
    usec_t due;           /* outlasts a job, so that a flood of jobs starves no poll */
    usec_t not_before;    /* the device is deaf, or the bus is the others' */
    usec_t refused_since; /* or NEVER */
};

void poller_begin(struct poller *poller, const struct standing_poll *poll, usec_t not_before);
void poller_end(struct poller *poller);
/* The event pin is high. */
void poller_hasten(struct poller *poller);
/*
 * The device was busy for the poll. Its next exchange then has to wait, or a flood of commands that
 * each leave it busy would let no poll through.
 */
bool poller_goes_first(const struct poller *poller);
/* NEVER while no poll stands. */
usec_t poller_next(const struct poller *poller);

/*
 * Takes the outcome of a poll that had the bus from `start` to `end`. True if it is news: an
 * unusual answer, or a refusal beyond the exchange's patience. The poll has then ended.
 */
bool poller_note(struct poller *poller, usec_t start, usec_t end, enum transfer_result result,
                 const uint8_t *answer);
