#include "daemon/display/events.h"

static struct list observers;

void events_listen(struct observer *observer) {
    list_append(&observers, &observer->node, observer);
}

void events_ignore(struct observer *observer) {
    if (observer->node.item)
        list_remove(&observers, &observer->node);
}

void events_emit(const struct event *event) {
    LIST_FOR_EACH (struct observer, observer, &observers)
        observer->notify(observer->context, event);
}
