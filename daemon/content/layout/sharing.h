/* How wide each part of a line is, and where it stands. */
#pragma once

#include "daemon/content/layout/share.h"

/* What the shares need if none is narrowed. If that is more than the room, a fill gets a letter. */
size_t shares_full_width(struct shares *shares, const struct room *room);

/*
 * Narrows shares until they fit the room, and returns false if they cannot. `*scroller` is then
 * the one share that may scroll, or NULL.
 */
bool shares_fit(struct shares *shares, const struct room *room, struct share **scroller);

/*
 * Gives what is left to the scroller, or else to bars and fills, and sets each `x`. A share that is
 * only a point may lie on the last cell of the one before. Returns the width of all.
 */
size_t shares_place(struct shares *shares, const struct room *room, struct share *scroller);
