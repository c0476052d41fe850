#include "daemon/base/clock.h"

#include <time.h>

static int64_t read_clock(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return (int64_t)time.tv_sec * (int64_t)SECOND + time.tv_nsec / 1000;
}

usec_t clock_now(void) {
    return (usec_t)read_clock(CLOCK_MONOTONIC);
}

struct moment clock_moment(void) {
    return (struct moment){.monotonic = clock_now(), .wall = read_clock(CLOCK_REALTIME)};
}
