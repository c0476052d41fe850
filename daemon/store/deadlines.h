/*
 * Expiry times and countdowns in a snapshot. Each has a time of day. One that a command has set in
 * this boot also has an uptime, and goes by that, whatever the wall clock does.
 */
#pragma once

#include "daemon/api/json_reader.h"
#include "daemon/api/json_writer.h"
#include "daemon/store/anchors.h"

/* At the start. Where the boot is unknown, uptimes hold for this run alone. */
void deadlines_init(void);

struct resumption {
    bool expired;
    usec_t time_left; /* 0 without an expiry */
    struct anchors anchors;
};

#define AUTO_RESUMPTION CLEANUP(resumption_clear) struct resumption

void resumption_clear(struct resumption *resumption);

/* Turns a copy of one of the snapshot's screens into the command that brings it back now. */
struct resumption deadlines_resume(cJSON *screen, const cJSON *snapshot);

/*
 * A copy in which anchored deadlines fall on their time of day. With `as_set` their
 * countdowns have their first length, and not what was left when they were restored. It borrows
 * from `screen`, and `deadlines_release` frees the rest.
 */
struct screen deadlines_as_stored(const struct display *display, const struct screen *screen,
                                  bool as_set);
void deadlines_release(struct screen *stored, const struct screen *screen);
/* The snapshot's `uptimes`, if it needs any. */
void deadlines_put_uptimes(struct buffer *out, const struct display *display);

/* Sets the times of day from the uptimes. Returns whether one was wrong. */
bool deadlines_correct(cJSON *snapshot);
