#include "daemon/display/statistics.h"

const usec_t latency_bounds[LATENCY_BUCKETS] = {
    1 * MSEC,   2500,       5 * MSEC,   10 * MSEC, 25 * MSEC,   50 * MSEC,
    100 * MSEC, 250 * MSEC, 500 * MSEC, SECOND,    2500 * MSEC, 10 * SECOND,
};

void statistics_count_result(struct statistics *statistics, enum status status, usec_t latency) {
    statistics->commands[status]++;
    if (status != STATUS_DONE)
        return;
    statistics->latency_sum += latency;
    size_t bucket = 0;
    while (bucket < LATENCY_BUCKETS && latency > latency_bounds[bucket])
        bucket++;
    if (bucket < LATENCY_BUCKETS)
        statistics->latency_counts[bucket]++;
}
