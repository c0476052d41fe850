/*
 * A deadline from an earlier boot is known only by its time of day, and the wall clock may still be
 * wrong. So it stays anchored to that time until a command replaces it.
 */
#pragma once

#include "daemon/display/display.h"

/* A screen can have a countdown in each part of each line, and last an expiry. */
enum { EXPIRY = MAX_LINES * MAX_PARTS, DEADLINE_SLOTS };

struct anchor {
    unsigned slot;
    int64_t wall;
    double length; /* the seconds that it was set to */
    bool capped;   /* the wall clock gave it more than it can have, so that clock is behind */
    usec_t at;     /* the deadline that it became; any other is a command's */
};

struct anchors {
    struct anchor *items;
    size_t count;
};

void anchors_add(struct anchors *anchors, struct anchor anchor);

/* The first slot from `slot` on that has a deadline, or DEADLINE_SLOTS. */
unsigned screen_next_slot(const struct screen *screen, unsigned slot);

#define FOR_EACH_DEADLINE(slot, screen)                                                            \
    for (unsigned(slot) = screen_next_slot(screen, 0); (slot) < DEADLINE_SLOTS;                    \
         (slot) = screen_next_slot(screen, (slot) + 1))

/* NEVER if the slot has none. */
usec_t screen_deadline(const struct screen *screen, unsigned slot);

/* Once the screen has been restored. Takes `anchors`, and fills in each `at`. */
void anchors_keep(const struct display *display, const char *screen, struct anchors *anchors);
/* NULL unless the slot's deadline is anchored. */
const struct anchor *anchors_find(const struct display *display, const struct screen *screen,
                                  unsigned slot);
bool anchors_hold(const struct display *display, const char *screen);
/* For NULL, those of all displays. */
void anchors_forget(const struct display *display);
