/* Brings each device on a port into step, by hello and setup, and notices when it is not. */
#pragma once

#include "daemon/port/peer_ops.h"
#include "daemon/port/sounding.h"

/* Its owner fills in the first two; the rest starts zeroed. */
struct recovery {
    struct wire *wire;
    const struct list *peers;
    struct sounding sounding;
};

/* For a peer that is out of step: whether its next job goes as a command; or else when it does. */
bool recovery_is_urgent(const struct recovery *recovery, const struct peer *peer);
struct poll_time recovery_probe_time(const struct peer *peer);
enum allowance recovery_allowance(const struct recovery *recovery, const struct peer *peer);

/* As in `struct wire_events`. A poll is noted as a job too. */
void recovery_note_job(struct recovery *recovery, struct peer *peer, enum job_outcome outcome,
                       const struct dialog *dialog);
void recovery_note_poll(struct peer *peer, enum job_outcome outcome, const struct dialog *dialog);
void recovery_note_surprise(struct recovery *recovery, struct peer *peer, const char *reason);
void recovery_note_closed(struct recovery *recovery, const char *reason);
