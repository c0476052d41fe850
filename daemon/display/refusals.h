/*
 * Keeps a setting that the device refuses, or never answers, from taking the text with it.
 *
 * No adapter has to tell which it is. When frames keep failing, the next goes without any settings.
 * They then return one at a time, and one that fails again and again, while the frames between do
 * not, is left out. It is tried again when it is set anew, and now and then, in case it was noise.
 */
#pragma once

#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/display/setting_set.h"
#include "daemon/port/wire.h"

struct refusals {
    const struct peer *peer;
    callback_fn *redraw;
    void *context;

    struct setting_set suspects; /* left out until they have had their trial */
    struct setting_set refused;
    struct settings wanted, refused_values;
    struct settings taken; /* by the device, at last; what is left out stays so */
    unsigned failures;     /* of frames, in a row */

    struct setting_set trial; /* the one suspect that is being tried, if any */
    bool in_frame;            /* else this frame shows that the device works without it */
    unsigned strikes;
    struct problem reason;

    struct timer retry;
    usec_t retry_delay;
    struct log_memory logged;
};

void refusals_init(struct refusals *refusals, const struct peer *peer, callback_fn *redraw,
                   void *context);
void refusals_clear(struct refusals *refusals);

/* A command has set these again. */
void refusals_reconsider(struct refusals *refusals, const struct preferences *change);

/* Turns the wanted settings into those for a frame, and returns the job's `withheld`. */
unsigned refusals_begin_frame(struct refusals *refusals, struct settings *settings);
/* Returns the setting that is now known to be refused, if any; `reason` then names it. */
struct setting_set refusals_confirm_frame(struct refusals *refusals, const struct settings *sent);
void refusals_fail_frame(struct refusals *refusals, enum job_outcome outcome,
                         const struct problem *problem);
