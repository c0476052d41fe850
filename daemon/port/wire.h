/*
 * Runs one job at a time over a link: exchange by exchange, with their time-outs, pauses and
 * refusals. It never sends while the last bytes are still on their way, or the device is deaf.
 */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/base/timer.h"
#include "daemon/link/link.h"
#include "daemon/port/peer.h"
#include "daemon/port/strays.h"
#include "daemon/port/timing.h"

enum job_outcome {
    OUTCOME_DONE,
    OUTCOME_REFUSED, /* both ends are still in step */
    OUTCOME_LOST,    /* they are not: a time-out, a garbled answer or a restart */
};

/* None of these may start a job or free the wire; they set a timer for that. */
struct wire_events {
    /* A job could start. */
    void (*ready)(void *owner);
    /* The link did not open, or broke. A job that was running has ended as OUTCOME_LOST. */
    void (*closed)(void *owner, const char *reason);
    /* The dialog has the job, its data and, unless it is done, its problem. */
    void (*finished)(void *owner, struct peer *peer, enum job_outcome outcome,
                     const struct dialog *dialog);
    void (*reported)(void *owner, struct peer *peer, const struct report *report);
    /* Between jobs, the device said something that puts its state in doubt. */
    void (*surprised)(void *owner, struct peer *peer, const char *reason);
};

struct wire {
    struct link *link;
    const struct wire_events *events;
    void *owner;
    struct timer timer;

    bool open;
    bool running;      /* a job */
    bool in_flight;    /* its exchange */
    bool doubted;      /* by a standing poll that crossed with that exchange */
    struct peer *peer; /* of the job, or of the last one */
    struct dialog dialog;

    usec_t quiet_until;    /* nothing is sent before this */
    usec_t settle_limit;   /* while not 0, input prolongs the quiet up to this */
    usec_t first_tried_at; /* of an exchange that a busy device refuses */
    struct buffer echo;    /* our own bytes, still to be heard */

    usec_t heard_at; /* anything but an echo, last; or 0 */
    struct timing timing;
    struct strays strays;
    bool job_answered, exchange_answered; /* at least in part */
};

/* Closed at first. */
void wire_init(struct wire *wire, struct display_config *config, const struct gpios *gpios,
               const struct wire_events *events, void *owner);
void wire_clear(struct wire *wire);

/* `ready` or `closed` follows. */
void wire_open(struct wire *wire);
bool wire_is_ready(const struct wire *wire);

/* Only while ready. `finished` follows, perhaps before this returns. */
void wire_run(struct wire *wire, struct peer *peer, const struct job *job);

/* Between jobs: sends nothing until no answer that was given up can come any more. */
void wire_await_owed(struct wire *wire);

/* After a job of a peer that is in step: any poll of its protocol stands until the next. */
void wire_stand_poll(struct wire *wire);

/* The peer is going away. A job of its own is dropped without an event. */
void wire_dismiss(struct wire *wire, struct peer *peer);
