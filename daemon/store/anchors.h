/*
 * A deadline from an earlier boot is known only by its time of day, and the wall clock may still be
 * wrong. So it stays anchored to that time until a command replaces it.
 */
#pragma once

#include "daemon/display/display.h"

/* A screen can have a countdown on each line, and an expiry. */
enum { EXPIRY = MAX_LINES, DEADLINE_SLOTS };

struct anchor {
    bool given;
    int64_t wall;
    double length; /* the seconds that it was set to */
    bool capped;   /* the wall clock gave it more than it can have, so that clock is behind */
    usec_t at;     /* the deadline that it became; any other is a command's */
};

/* NEVER if the slot has none. */
usec_t screen_deadline(const struct screen *screen, unsigned slot);

/* Once the screen has been restored. Fills in each `at`. */
void anchors_keep(const struct display *display, const char *screen,
                  const struct anchor anchors[DEADLINE_SLOTS]);
/* NULL unless the slot's deadline is anchored. */
const struct anchor *anchors_find(const struct display *display, const struct screen *screen,
                                  unsigned slot);
bool anchors_hold(const struct display *display, const char *screen);
/* For NULL, those of all displays. */
void anchors_forget(const struct display *display);
