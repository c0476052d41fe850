/* What happens to displays, for whoever listens. */
#pragma once

#include "daemon/base/list.h"
#include "daemon/content/content.h"

struct display;

enum event_kind {
    EVENT_ADDED,        /* by the first config or a reload */
    EVENT_REMOVED,      /* by a reload; the display is freed afterwards */
    EVENT_CAPABILITIES, /* the capabilities have changed: a sensor turned out not to be fitted */
    EVENT_AVAILABILITY, /* online or offline; also when the first attempt has failed */
    EVENT_STATE,        /* at most 5 a second, and not for scroll steps or clock ticks */
    EVENT_FRAME,        /* the device has confirmed another frame or other settings */
    EVENT_WANTED,       /* a command or a ttl has changed the screens or the preferences */
    EVENT_WITHDRAWAL,   /* all readings were withdrawn */
    EVENT_SENSOR,       /* the reading of sensor `index` has changed */
    EVENT_KEY,          /* key `index` */
    EVENT_NOTIFICATION, /* the notification `name` */
};

enum key_action { KEY_PRESS, KEY_RELEASE, KEY_HOLD };

struct event {
    enum event_kind kind;
    struct display *display;
    unsigned index;
    enum key_action action;
    const char *name; /* or NULL */
    enum notification_event notification;
    bool returning; /* EVENT_REMOVED: its section has changed, and EVENT_ADDED follows */
};

/* An observer may submit commands only on EVENT_ADDED. */
struct observer {
    void (*notify)(void *context, const struct event *event);
    void *context;
    struct list_node node;
};

void events_listen(struct observer *observer);
void events_ignore(struct observer *observer);
void events_emit(const struct event *event);
