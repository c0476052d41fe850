/* What a port asks of a peer's owner, and tells it. */
#pragma once

#include "daemon/port/wire.h"

/* When a poll may run, and when it stops yielding to commands. NEVER for none. */
struct poll_time {
    usec_t due, overdue;
};

/* Only a peer in step is asked for jobs. */
struct peer_ops {
    /* False if there is none. */
    bool (*next_command)(void *owner, struct job *job);
    struct poll_time (*poll_time)(void *owner);
    /* Only once `poll_time` says that one is due. */
    void (*next_poll)(void *owner, struct job *job);
    void (*finished)(void *owner, enum job_outcome outcome, const struct dialog *dialog);
    void (*reported)(void *owner, const struct report *report);
    /* What the device shows is in doubt. The first command after this must be a JOB_DRAW. */
    void (*forgotten)(void *owner);
    /* After `forgotten`, and again for each try that fails, until a JOB_DRAW succeeds. */
    void (*unreachable)(void *owner, const char *reason);
};
