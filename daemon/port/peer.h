/* One device on a port. */
#pragma once

#include "daemon/base/list.h"
#include "daemon/port/traffic.h"
#include "protocols/core/protocol.h"

enum peer_phase {
    PHASE_HELLO,
    PHASE_SECOND_HELLO, /* only if the first may have got a late answer: see arrears.h */
    PHASE_SETUP,
    PHASE_IN_STEP,
};

/* Its owner fills in `name` and `device`. A wire needs no more, and counts the `traffic`. */
struct peer {
    const char *name;
    struct device device;
    struct traffic traffic;

    /* The port's own, from `port_join` on. */
    struct port *port;
    const struct peer_ops *ops;
    void *owner;
    struct list_node node;
    enum peer_phase phase;
    unsigned failures;      /* in a row */
    unsigned setbacks;      /* surprises that undid a hello, since a job last succeeded */
    usec_t probe_at;        /* while unreachable */
    unsigned prompt_hellos; /* that need not wait for that time */
    uint8_t failed_polls[MAX_SENSORS + 1]; /* in a row, of each sensor and of the check */
};
