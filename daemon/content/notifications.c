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

struct notification *notifications_put(struct list *queue, struct notification_change *change,
                                       usec_t now) {
    struct notification *notification = notifications_find(queue, change->name);
    if (!notification) {
        notification = must_allocate(sizeof *notification);
        notification->name = must_copy_text(change->name);
        list_append(queue, &notification->node, notification);
    }
    slide_clear(&notification->slide);
    slide_take(&notification->slide, &change->slide, now);
    notification->slide.align = change->slide.align;
    notification->slide.overflow = change->slide.overflow;
    notification->slide.blink = change->slide.blink;
    notification->duration = change->duration;
    notification->beep = change->beep;
    return notification;
}

void notifications_remove(struct list *queue, struct notification *notification) {
    list_remove(queue, &notification->node);
    slide_clear(&notification->slide);
    free(notification->name);
    free(notification);
}
