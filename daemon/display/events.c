#include "daemon/display/events.h"

static struct list listeners;

void events_listen(struct listener *listener) {
    list_append(&listeners, &listener->node, listener);
}

void events_ignore(struct listener *listener) {
    if (listener->node.item)
        list_remove(&listeners, &listener->node);
}

void events_emit(const struct event *event) {
    LIST_FOR_EACH (struct listener, listener, &listeners)
        listener->notify(listener->context, event);
}
