/* The page that is on the glass, in motion: scrolling, turning its sheets and blinking. */
#pragma once

#include "daemon/content/layout/layout.h"
#include "daemon/content/scroll.h"

#define SHEET_TIME (3 * SECOND)
#define BLINK_TIME (500 * MSEC)

/* Where a flow stands among its sheets. */
struct pager {
    uint64_t wording;
    size_t sheet;
    usec_t since; /* NEVER before the sheet's first frame */
    bool passed;  /* the first sheet is then no part of a pass */
};

struct view {
    const struct device *device;
    usec_t scroll_step;
    struct layout layout;
    struct pager pagers[FLOW_COUNT];
    struct track tracks[MAX_LINES];
    usec_t blinks_at; /* 0 while it is not blinking */
    bool dark;
    bool finishing; /* as of the last frame */
};

/* Frees the layout and forgets all motion. */
void view_reset(struct view *view);

/*
 * Takes `layout`. What has the same wording as before moves on undisturbed. New text does not hold
 * up a view that was only waiting to finish, or a stream of updates would keep it up for ever.
 */
void view_update(struct view *view, struct layout *layout);

/* Whether the page could go now without cutting a pass short. */
bool view_is_finished(const struct view *view, usec_t now);

/* Draws on a clear frame, and with `finishing` begins no new pass. Returns when to come back. */
usec_t view_draw(struct view *view, usec_t now, bool finishing, struct frame *frame);
