/* One-shot timers, precise to the microsecond. Stop a timer before its memory goes away. */
#pragma once

#include "daemon/base/clock.h"

typedef void callback_fn(void *context);

struct timer {
    callback_fn *callback;
    void *context;
    size_t slot; /* in the heap, from 1; 0 while stopped */
};

void timer_init(struct timer *timer, callback_fn *callback, void *context);

/* Each replaces the timer's earlier time. NEVER stops it. */
void timer_at(struct timer *timer, usec_t when);
void timer_after(struct timer *timer, usec_t delay);
/* Once the current callback has returned. Costs no system call. */
void timer_soon(struct timer *timer);
/* Keeps the timer's time if that is earlier. */
void timer_no_later_than(struct timer *timer, usec_t when);
void timer_stop(struct timer *timer);
bool timer_is_running(const struct timer *timer);

/* For the loop. Timers that are started meanwhile wait for the next call. */
void timers_run_due(void);
usec_t timers_next(void);
