/* Asks a port whether one kind of display is there. Each call turns the loop until it knows. */
#pragma once

#include "daemon/port/wire.h"
#include "daemon/probe/proposal.h"

enum trial_outcome {
    TRIAL_SILENT,
    TRIAL_OTHER, /* something answered, but not this */
    TRIAL_MATCH,
    TRIAL_UNOPENED, /* the port does not open with these settings */
    TRIAL_BROKEN,   /* it was open, and closed */
};

/* `loop_turn`, or a virtual clock's. */
typedef void turn_fn(usec_t deadline);

/* Starts zeroed, but for the first two. The port stays open while the settings allow. */
struct trial {
    const char *port;
    turn_fn *turn;
    struct problem problem; /* why the last outcome was neither silence nor a match */
    usec_t latency;  /* to allow for; where it is not 0, a match sets it to what was measured */
    usec_t heard_at; /* when anything but an echo last came, or 0 */

    struct wire wire;
    struct config *config;
    struct peer peer;
    struct finding finding;
    enum job_outcome outcome;
    usec_t owed_until; /* an answer that was given up may come until then */
    bool has_matched;
};

void trial_clear(struct trial *trial);

/* After TRIAL_MATCH, see `trial->finding`. */
enum trial_outcome trial_run(struct trial *trial, const struct candidate *candidate);

/*
 * Serial. Greets, and waits only as long as the wire itself needs. So an answer may come up to
 * the link's slack and `latency` later, during another call; it is never more than TRIAL_OTHER.
 */
enum trial_outcome trial_glance(struct trial *trial, const struct candidate *candidate);
/* Waits for what the last glances may still bring. */
enum trial_outcome trial_linger(struct trial *trial);

/* Serial. TRIAL_MATCH if the port hears its own bytes, at the candidate's baud rate. */
enum trial_outcome trial_echo(struct trial *trial, const struct candidate *candidate);
