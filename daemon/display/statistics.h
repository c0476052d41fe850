/* What is counted of one display, for metrics. Its port counts the traffic. */
#pragma once

#include "daemon/display/command.h"

enum { LATENCY_BUCKETS = 12 };

/* The upper bounds of `latency_counts`. */
extern const usec_t latency_bounds[LATENCY_BUCKETS];

struct statistics {
    uint64_t commands[STATUS_COUNT];
    uint64_t latency_counts[LATENCY_BUCKETS]; /* from a command to its `done`; not cumulative */
    usec_t latency_sum;
    uint64_t reconnects;
};

void statistics_count_result(struct statistics *statistics, enum status status, usec_t latency);
