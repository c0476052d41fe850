/* How much later than the wire allows a serial link brings its answers. */
#pragma once

#include "protocols/core/basics.h"

/* The longest that is found, with a tenth to spare. */
#define LATENCY_LIMIT (1100 * MSEC)

/* How long an answer is waited for. */
enum allowance {
    ALLOW_USUAL,
    ALLOW_SHORT,    /* an answer is unlikely, and others wait */
    ALLOW_SOUNDING, /* as on the slowest link */
};

struct latency {
    usec_t slack; /* what this kind of link is allowed anyway */
    usec_t delay; /* what this one adds; 0 unless it was given, or found to be slow */
    bool given;
    usec_t needed_at; /* when an answer last took more than half of that */
};

usec_t latency_allowance(const struct latency *latency, enum allowance allowance);
usec_t latency_with_margin(const struct latency *latency);

/* An answer began this long after it was due, or else 0. */
void latency_note_answer(struct latency *latency, usec_t lateness);
/* A hello's answer took this long, and was surely its own. */
void latency_note_sounding(struct latency *latency, usec_t round_trip);
