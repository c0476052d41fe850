#include "tests/support/virtual_clock.h"

#include "daemon/base/timer.h"

#define BOOT (1000 * SECOND)

static usec_t now = BOOT;
static int64_t wall_offset = (int64_t)(1769846400 * SECOND - BOOT);
static const char *boot_id;

usec_t clock_now(void) {
    return now;
}

struct moment clock_moment(void) {
    return (struct moment){.monotonic = now, .wall = (int64_t)now + wall_offset};
}

const char *clock_boot_id(void) {
    return boot_id;
}

void virtual_clock_set_boot(const char *id) {
    boot_id = id;
}

void virtual_clock_set_wall(int64_t seconds) {
    wall_offset = seconds * (int64_t)SECOND - (int64_t)now;
}

void virtual_clock_step(usec_t deadline) {
    usec_t next = MIN(timers_next(), deadline);
    now = MAX(now, next);
    timers_run_due();
}

void virtual_clock_run(usec_t duration) {
    usec_t deadline = now + duration;
    while (now < deadline || timers_next() <= deadline)
        virtual_clock_step(deadline);
}
