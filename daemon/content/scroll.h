/* The motion of a strip that is longer than its line. */
#pragma once

#include "daemon/content/layout/strip.h"

#define SCROLL_REST SECOND

/*
 * A pass rests at the strip's start, moves until its end shows, and rests again. Or the device
 * scrolls the strip, as `struct marquee` describes, and the track only follows.
 */
struct track {
    const struct line *line;
    const struct strip *strip; /* NULL before the first */
    uint64_t identity;         /* of the strip: while it stays the same, so does the motion */
    usec_t step;
    usec_t since;    /* the last move, or the start of a marquee; NEVER before the first frame */
    size_t position; /* of a marquee: how many passes are over */
    bool passed;     /* resting at the start is then no part of a pass */
    bool marquee;
};

/* Whether the device could scroll the strip by itself. */
bool strip_suits_marquee(const struct device *device, unsigned line, const struct strip *strip);

/* Whether showing `strip` would go on with the same motion. */
bool track_continues_with(const struct track *track, const struct strip *strip,
                          bool marquee_allowed);
void track_start(struct track *track, const struct line *line, const struct strip *strip,
                 usec_t step, bool marquee);

/* Whether the strip could go now without cutting a pass short. */
bool track_is_finished(const struct track *track, usec_t now);

/* Takes one step at most, and with `finishing` begins no new pass. Returns when to come back. */
usec_t track_advance(struct track *track, usec_t now, bool finishing);

void track_draw(const struct track *track, unsigned line, usec_t now, struct frame *frame);
/* The same on a line of pixels, whose dots go to `dots`. */
void track_draw_pixels(const struct track *track, struct offset corner, struct frame *frame,
                       struct bitmap *dots);
