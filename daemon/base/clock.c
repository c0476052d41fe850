#include "daemon/base/clock.h"

#include <stdlib.h>
#include <systemd/sd-id128.h>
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

/* The service's sandbox hides /proc/sys, so its unit passes the id on. */
const char *clock_boot_id(void) {
    static char text[SD_ID128_STRING_MAX];
    sd_id128_t id;
    return sd_id128_get_boot(&id) < 0 ? getenv("DISPLAYD_BOOT_ID") : sd_id128_to_string(id, text);
}
