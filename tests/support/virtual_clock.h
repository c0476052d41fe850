/* Stands in for daemon/base/clock.c. Time passes only when a test says so. */
#pragma once

#include "daemon/base/clock.h"

/* Runs the next timers, moving the clock to them, but not beyond `deadline`. */
void virtual_clock_step(usec_t deadline);
void virtual_clock_run(usec_t duration);

/* Seconds since 1970. It starts at 2026-01-31T08:00:00Z. */
void virtual_clock_set_wall(int64_t seconds);
/* What `clock_boot_id` returns. It starts as NULL. */
void virtual_clock_set_boot(const char *id);
