/* The slide that is on the glass, in motion: scrolling, turning its screenfuls and blinking. */
#pragma once

#include "daemon/content/layout/layout.h"
#include "daemon/content/scroll.h"

#define SCREENFUL_TIME (3 * SECOND)
#define BLINK_TIME (500 * MSEC)

/* Where a flow stands among its screenfuls. */
struct bookmark {
    uint64_t wording;
    size_t screenful;
    usec_t since; /* NEVER before the screenful's first frame */
    bool passed;  /* the first screenful is then no part of a pass */
};

struct motion {
    const struct device *device;
    usec_t scroll_step;
    struct bitmap *dots; /* its owner's, for the frames of a pixel display; else NULL */
    struct layout layout;
    struct bookmark bookmarks[FLOW_COUNT];
    struct track tracks[MAX_LINES];
    usec_t blinks_at; /* 0 while it is not blinking */
    bool dark;
    bool finishing; /* as of the last frame */
};

/* Frees the layout and forgets all motion. */
void motion_reset(struct motion *motion);

/*
 * Takes `layout`. What has the same wording as before moves on undisturbed. New text does not hold
 * up a slide that was only waiting to finish, or a stream of updates would keep it up for ever.
 */
void motion_update(struct motion *motion, struct layout *layout);

/* Whether the slide could go now without cutting a pass short. */
bool motion_is_finished(const struct motion *motion, usec_t now);

/* Draws on a clear frame, and with `finishing` begins no new pass. Returns when to come back. */
usec_t motion_draw(struct motion *motion, usec_t now, bool finishing, struct frame *frame);
