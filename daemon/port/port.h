/*
 * A link and the devices on it. The port opens and reopens the link, and gives the wire to each in
 * turn: commands before polls, though a flood of commands starves no poll.
 */
#pragma once

#include "daemon/port/peer_ops.h"

/* Of two that are due, the more urgent comes first; else the one that is due first. */
bool poll_time_precedes(struct poll_time a, struct poll_time b, usec_t now);

/* The link is opened from the loop. */
struct port *port_new(struct display_config *config, const struct gpios *gpios);
void port_join(struct port *port, struct peer *peer, const struct peer_ops *ops, void *owner);
/* The last one to leave frees the port. */
void port_leave(struct peer *peer);

/* A peer may have a new job. */
void port_wake(struct port *port);

struct link *port_link(const struct port *port);
bool port_is_busy(const struct port *port);
