/*
 * A child process for calls that cannot be made non-blocking: name lookup, bus transfers, fsync.
 * It is forked at the first call, holds none of the daemon's descriptors, and dies with the daemon.
 */
#pragma once

#include "daemon/base/buffer.h"

/* Runs in the child, where static variables last from one call to the next. */
typedef void work_fn(const void *request, size_t length, struct buffer *response);

/* Runs in the loop. `response` is NULL if the child failed. May call again, or free the worker. */
typedef void work_done_fn(void *context, const struct buffer *response);

struct worker *worker_new(work_fn *work, work_done_fn *done, void *context);
/* Kills the child without waiting for it; `done` is not called. Takes NULL. */
void worker_free(struct worker *worker);

/* One call at a time. `done` comes later, never from within this call. */
void worker_call(struct worker *worker, const void *request, size_t length);
bool worker_is_busy(const struct worker *worker);
