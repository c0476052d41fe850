/* Beeps, reads, native commands and tests: each runs once, in order, after earlier state. */
#pragma once

#include "daemon/display/painter.h"
#include "daemon/display/sensors.h"
#include "daemon/display/wear.h"

/* Its owner fills in the first group, and then calls `actions_init`. */
struct actions {
    const struct peer *peer;
    const struct availability *availability;
    const struct sensors *sensors;
    struct painter *painter;

    struct list queue;
    struct action *running; /* or to be tried again */
    bool held;              /* none begins */
    bool buzzing;
    struct timer buzz_timer;
    struct wear wear;
};

void actions_init(struct actions *actions);
/* After `actions_fail_all`. */
void actions_clear(struct actions *actions);

bool actions_check(const struct actions *actions, const struct command *command,
                   struct problem *problem);
/* Takes the native command's arguments. */
void actions_add(struct actions *actions, struct command *command, struct ticket *ticket);
/* A notification's, which has no result. */
void actions_add_beep(struct actions *actions, struct beep beep);

/* False if none can start. */
bool actions_begin(struct actions *actions, struct job *job);
void actions_finish(struct actions *actions, enum job_outcome outcome, const struct dialog *dialog);

/* Ends the beep that is sounding, if one is. */
void actions_silence(struct actions *actions);
void actions_fail_all(struct actions *actions, const struct problem *problem);
