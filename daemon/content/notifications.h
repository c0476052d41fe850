/* One display's queue of notifications, by priority and then by age. The first is the current one.
 */
#pragma once

#include "daemon/base/list.h"
#include "daemon/content/change.h"

struct notification {
    struct list_node node;
    uint64_t number; /* set by its owner */
    char *name;      /* or NULL */
    struct slide slide;
    int priority;
    usec_t duration;  /* 0 holds it */
    struct beep beep; /* that has yet to sound */
    bool seen;        /* it has been on the glass */
};

/* NULL if there is none, or `name` is NULL. */
struct notification *notifications_find(const struct list *queue, const char *name);

/* The one that `change` dismisses, or NULL. */
struct notification *notifications_find_dismissed(const struct list *queue,
                                                  const struct content_change *change);

/* Whether the queue is full, and `change` replaces none of it. */
bool notifications_lack_room(const struct list *queue, const struct notification_change *change);
/* The one that gives way to `change` in a full queue; NULL if none has a lower priority. */
struct notification *notifications_find_outranked(const struct list *queue,
                                                  const struct notification_change *change);

/*
 * Queues it, or replaces the one with its name, which keeps its place if it keeps its priority.
 * Takes the slide's content.
 */
struct notification *notifications_put(struct list *queue, struct notification_change *change,
                                       usec_t now);
void notifications_remove(struct list *queue, struct notification *notification);
