/*
 * A link and the devices on it. The port opens and reopens the link, brings each device into step
 * and notices when it is not, and gives the wire to each in turn: commands before polls, though a
 * flood of commands starves no poll.
 */
#pragma once

#include "daemon/port/wire.h"

/* When a poll may run, and when it stops yielding to commands. NEVER for none. */
struct poll_time {
    usec_t due, overdue;
};

/* Of two that are due, the more urgent comes first; else the one that is due first. */
bool poll_time_precedes(struct poll_time a, struct poll_time b, usec_t now);

/* What a port asks of a peer's owner, and tells it. Only a peer in step is asked for jobs. */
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

/* The link is opened from the loop. */
struct port *port_new(struct display_config *config, const struct gpios *gpios);
void port_join(struct port *port, struct peer *peer, const struct peer_ops *ops, void *owner);
/* The last one to leave frees the port. */
void port_leave(struct peer *peer);

/* A peer may have a new job. */
void port_wake(struct port *port);

struct link *port_link(const struct port *port);
bool port_is_busy(const struct port *port);
