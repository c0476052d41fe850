/*
 * A wire's state, and the steps that take a job from one exchange to the next. `wire.c` alone calls
 * them, as its link and its timer report.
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

void course_keep_quiet_until(struct wire *wire, usec_t when);
/* Waits out whatever the device is still saying; it has just said more. */
void course_settle(struct wire *wire);
void course_await_silence(struct wire *wire);

/* Sends the job's next exchange once the wire is quiet, or finishes the job. */
void course_plan_exchange(struct wire *wire);
void course_transmit(struct wire *wire);

/* Each ends in `course_follow`: some of the answer has come; no more of it will. */
void course_judge_piece(struct wire *wire, const uint8_t *bytes, size_t length);
void course_judge_at_last(struct wire *wire);
void course_follow(struct wire *wire, enum verdict verdict);
/* Gives the adapter input that answers nothing. */
enum verdict course_overhear(struct wire *wire);

/* An exchange that is cut short still owes the device its silences. */
void course_abandon_exchange(struct wire *wire);
/* Also between jobs. The dialog has the problem. */
void course_lose_step(struct wire *wire);
void course_time_out(struct wire *wire);
void course_finish(struct wire *wire, enum job_outcome outcome);
