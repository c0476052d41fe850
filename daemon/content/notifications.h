/* One display's queue of notifications. The first is the current one. */
#pragma once

#include "daemon/base/list.h"
#include "daemon/content/change.h"

struct notification {
    struct list_node node;
    uint64_t number; /* set by its owner */
    char *name;      /* or NULL */
    struct slide slide;
    usec_t duration; /* 0 holds it */
    struct beep beep;
};

/* NULL if there is none, or `name` is NULL. */
struct notification *notifications_find(const struct list *queue, const char *name);

/* The one that `change` dismisses, or NULL. */
struct notification *notifications_find_dismissed(const struct list *queue,
                                                  const struct content_change *change);

/* Queues it, or puts it in the place of the one with its name. Takes the slide's content. */
struct notification *notifications_put(struct list *queue, struct notification_change *change,
                                       usec_t now);
void notifications_remove(struct list *queue, struct notification *notification);
