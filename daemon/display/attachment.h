/* A display's place on its port, and the emulator at the far end if there is one. */
#pragma once

#include "daemon/base/log.h"
#include "daemon/port/port.h"
#include "protocols/core/emulation/emulator.h"

struct attachment {
    struct peer peer;
    struct emulator *emulator; /* or NULL */
    struct log_memory warnings;
};

/* Joins `shared`, or a port of its own if that is NULL. `config` must outlive it. */
void attachment_init(struct attachment *attachment, struct display_config *config,
                     struct port *shared, const struct peer_ops *ops, void *owner);
/* Leaves the port. The device stays until `attachment_clear`. */
void attachment_leave(struct attachment *attachment);
void attachment_clear(struct attachment *attachment);

/* Logs an adapter's warning, once. */
void attachment_warn(struct attachment *attachment, const char *warning);
/* Logs that the emulator has lost a byte, which is a fault of ours or of the wire. */
void attachment_report_losses(struct attachment *attachment);

/* With its cable brought up to the present. NULL on real hardware. */
struct emulator *attachment_emulator(struct attachment *attachment);
