/* One display's screens, and whose turn it is. */
#pragma once

#include "daemon/base/list.h"
#include "daemon/content/change.h"
#include "daemon/content/screen.h"

#define DEFAULT_DWELL (5 * SECOND)

/* A screen in a `struct list` of them, which is in the order of their turns. */
struct screen_slot {
    struct screen screen;
    struct list_node node;
    uint64_t number; /* set by its owner */
    bool has_content;
    bool presumed;     /* it has not been laid out, and so may turn out to have none */
    bool has_turn;     /* among those of its priority, even while a higher one covers them */
    bool is_guest;     /* it was asked for, and has one turn before those of a higher priority */
    int host_priority; /* theirs; a still higher one ends that turn */
};

struct screen_slot *screens_find(const struct list *screens, const char *name);

/* Creates or updates the screen. Takes the slide's content from `change`. */
struct screen_slot *screens_update(struct list *screens, struct screen_change *change, usec_t now);
void screens_remove(struct list *screens, struct screen_slot *slot);

/* Whether any screen's time was up. */
bool screens_expire(struct list *screens, usec_t now);
usec_t screens_next_expiry(const struct list *screens);

/* The screen whose turn it is; NULL if none has content. */
struct screen_slot *screens_pick(struct list *screens);

/* The one that takes turns with `slot` and comes after it, or NULL. */
struct screen_slot *screens_successor(const struct list *screens, const struct screen_slot *slot);
void screens_pass_turn(struct list *screens, struct screen_slot *slot);

/* Whatever its priority. It must have content. */
void screens_give_turn(struct list *screens, struct screen_slot *slot);
/* To the next or the previous of those that take turns; from a guest, back to them. */
void screens_move_turn(struct list *screens, bool forwards);

/* The slide as it would be after `change`. It only borrows from the two; `slide` may be NULL. */
struct slide slide_preview(const struct slide *slide, const struct screen_change *change);
