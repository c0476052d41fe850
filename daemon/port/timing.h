/* When things are due on a link, by the baud rate, the device and the latency. */
#pragma once

#include "daemon/link/link.h"
#include "daemon/port/arrears.h"
#include "daemon/port/latency.h"

struct timing {
    const struct link *link;
    struct latency latency;
    struct arrears arrears;

    enum allowance allowance; /* for the job; set before it starts */
    usec_t round_trip;        /* its shortest wait for an answer, or NEVER */
    usec_t sent_by;           /* when our last byte will have left */
};

void timing_init(struct timing *timing, const struct link *link);

/* When an answer to the last bytes would have begun if the device took no time; or now. */
usec_t timing_heard_by(const struct timing *timing);
/* How much later than we think our bytes may reach the device. */
usec_t timing_jitter(const struct timing *timing);

/* The exchange was just written. Returns when it has had all its time. */
usec_t timing_note_sent(struct timing *timing, const struct exchange *exchange);
/* The first `length` bytes of its answer have come. Returns the deadline for the rest. */
usec_t timing_note_answer(struct timing *timing, const struct exchange *exchange, size_t length);
