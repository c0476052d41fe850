/* What the search of one port has come to, and trials that add to it. */
#pragma once

#include <stdio.h>

#include "daemon/probe/trial.h"

/* A line that never falls silent makes every trial slow. */
#define INQUIRY_TIME (40 * SECOND)

struct inquiry {
    struct trial trial;
    FILE *progress;
    enum link_kind link;
    enum transport transport;
    bool echo;
    usec_t deadline; /* moves on with each finding */

    struct buffer sections;
    unsigned count;
    unsigned first_refusals; /* to open, before it ever did */
    bool opened, heard, matched, broken;
    struct problem failure; /* of the port, most recently */
};

/* A line of progress. */
void inquiry_tell(const struct inquiry *inquiry, const struct candidate *candidate,
                  const char *format, ...) PRINTF_LIKE(3);
bool inquiry_is_over(const struct inquiry *inquiry);
/* Takes every trial's outcome, and returns it. */
enum trial_outcome inquiry_note(struct inquiry *inquiry, enum trial_outcome outcome);
/* A whole trial. What it finds is kept. */
enum trial_outcome inquiry_try(struct inquiry *inquiry, const struct candidate *candidate);
