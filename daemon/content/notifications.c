#include "daemon/content/notifications.h"

#include <stdlib.h>
#include <string.h>

struct notification *notifications_find(const struct list *queue, const char *name) {
    LIST_FOR_EACH (struct notification, notification, queue)
        if (name && notification->name && strcmp(notification->name, name) == 0)
            return notification;
    return NULL;
}

struct notification *notifications_find_dismissed(const struct list *queue,
                                                  const struct content_change *change) {
    if (!change->dismiss)
        return NULL;
    return change->dismiss_name ? notifications_find(queue, change->dismiss_name)
                                : list_item(queue->first);
}

bool notifications_lack_room(const struct list *queue, const struct notification_change *change) {
    return queue->count >= MAX_NOTIFICATIONS && !notifications_find(queue, change->name);
}

struct notification *notifications_find_outranked(const struct list *queue,
                                                  const struct notification_change *change) {
    struct notification *last = list_item(queue->last);
    return last && last->priority < change->priority ? last : NULL;
}

static void notifications_line_up(struct list *queue, struct notification *notification,
                                  int priority) {
    struct list_node *ahead = NULL;
    LIST_FOR_EACH (struct notification, other, queue)
        if (other->priority >= priority)
            ahead = &other->node;
    notification->priority = priority;
    list_insert_after(queue, ahead, &notification->node, notification);
}

struct notification *notifications_put(struct list *queue, struct notification_change *change,
                                       usec_t now) {
    struct notification *notification = notifications_find(queue, change->name);
    if (!notification) {
        notification = must_allocate(sizeof *notification);
        notification->name = must_copy_text(change->name);
        notifications_line_up(queue, notification, change->priority);
    } else if (notification->priority != change->priority) {
        list_remove(queue, &notification->node);
        notifications_line_up(queue, notification, change->priority);
    }
    slide_clear(&notification->slide);
    slide_take(&notification->slide, &change->slide, now);
    notification->slide.align = change->slide.align;
    notification->slide.overflow = change->slide.overflow;
    notification->slide.size = change->slide.size;
    notification->slide.blink = change->slide.blink;
    notification->duration = change->duration;
    notification->beep = change->beep;
    notification->seen = false;
    return notification;
}

void notifications_remove(struct list *queue, struct notification *notification) {
    list_remove(queue, &notification->node);
    slide_clear(&notification->slide);
    free(notification->name);
    free(notification);
}
