/* The one event loop, on sd-event. Nothing that it calls may block. */
#pragma once

#include <sys/epoll.h>

#include "daemon/base/timer.h"

/* Failures of the loop itself are fatal. */
void loop_init(void);
void loop_free(void);

/* Waits for one event or timer, but not beyond `deadline`, and runs what is due. */
void loop_turn(usec_t deadline);

/* Blocks the signal, and calls back from the loop when it comes. */
void loop_on_signal(int signal, callback_fn *callback, void *context);

/* Calls back whenever the wall clock is set. */
void loop_on_clock_change(callback_fn *callback, void *context);

/* `events` are EPOLLIN and the like; EPOLLHUP and EPOLLERR come unasked. */
typedef void watch_fn(void *context, uint32_t events);

/* All zero while stopped. Stop it before closing its descriptor. */
struct watch {
    struct sd_event_source *source;
    watch_fn *callback;
    void *context;
};

/* False, with errno, if the descriptor cannot be watched. */
bool watch_start(struct watch *watch, int fd, uint32_t events, watch_fn *callback, void *context);
void watch_change(struct watch *watch, uint32_t events);
/* Also from its own callback, and when already stopped. */
void watch_stop(struct watch *watch);
