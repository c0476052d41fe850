/* A typed change to what a display shows. It owns its strings, which are clean UTF-8. */
#pragma once

#include "daemon/content/slide/slide.h"
#include "protocols/core/dialog.h"

enum { MAX_TEXT = 1024 /* characters */, MAX_SCREENS = 32, MAX_NOTIFICATIONS = 32 };

enum option_bit {
    OPTION_ALIGN = 1 << 0,
    OPTION_OVERFLOW = 1 << 1,
    OPTION_BLINK = 1 << 2,
    OPTION_PRIORITY = 1 << 3,
    OPTION_DWELL = 1 << 4,
    OPTION_TTL = 1 << 5,
    OPTION_SIZE = 1 << 6,
};

/* With `slide.text` it replaces the screen, options included; else only what it names. */
struct screen_change {
    char *name; /* NULL: the command has no content */
    bool remove;
    struct slide slide;
    unsigned options; /* which are given */
    int priority;
    usec_t dwell;
    usec_t ttl;       /* 0 for none */
    usec_t time_left; /* from stored state: expires after this instead of `ttl`; else 0 */
    bool restored;    /* from stored state, so nobody waits for its warnings */
};

struct notification_change {
    bool given;
    char *name; /* or NULL */
    struct slide slide;
    int priority;
    usec_t duration;  /* 0 holds it */
    struct beep beep; /* frequency 0 for none */
};

enum show { SHOW_NOTHING, SHOW_NEXT, SHOW_PREVIOUS, SHOW_NAMED };

/* Applied in this order: screen, show, dismiss, notify. */
struct content_change {
    struct screen_change screen;
    enum show show;
    char *show_name; /* with SHOW_NAMED */
    bool dismiss;
    char *dismiss_name; /* NULL: the current one */
    struct notification_change notify;
};

void content_change_clear(struct content_change *change);
