/* A display's place on its port, and the emulator at the far end if there is one. */
#pragma once

#include "daemon/base/log.h"
#include "daemon/port/port.h"
#include "protocols/core/emulation/emulator.h"

struct connection {
    struct peer peer;
    struct emulator *emulator; /* or NULL */
    struct log_memory warnings;
};

/* Joins `shared`, or a port of its own if that is NULL. `config` must outlive it. */
void connection_init(struct connection *connection, struct display_config *config,
                     struct port *shared, const struct peer_ops *ops, void *owner);
/* Leaves the port. The device stays until `connection_clear`. */
void connection_leave(struct connection *connection);
void connection_clear(struct connection *connection);

/* Logs an adapter's warning, once. */
void connection_warn(struct connection *connection, const char *warning);
/* Logs that the emulator has lost a byte, which is a fault of ours or of the wire. */
void connection_report_losses(struct connection *connection);

/* With its cable brought up to the present. NULL on real hardware. */
struct emulator *connection_emulator(struct connection *connection);
