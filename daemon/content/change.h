/* A typed change to what a display shows. It owns its strings, which are clean UTF-8. */
#pragma once

#include "protocols/core/dialog.h"

enum { MAX_TEXT = 1024 /* characters */, MAX_SCREENS = 32, MAX_NOTIFICATIONS = 32 };

enum align { ALIGN_DEFAULT, ALIGN_LEFT, ALIGN_CENTER, ALIGN_RIGHT };
enum overflow { OVERFLOW_AUTO, OVERFLOW_SCROLL, OVERFLOW_WRAP, OVERFLOW_CLIP };

enum item_kind {
    ITEM_NONE, /* in a change: the line stays; in a slide: the slide's text shows there */
    ITEM_TEXT,
    ITEM_VALUE,
    ITEM_BAR,
    ITEM_CLOCK,
    ITEM_COUNTDOWN,
    ITEM_SEGMENTS,
    ITEM_GRAPHS,
};

/* What one `lineN` holds. */
struct item {
    enum item_kind kind;
    char *text;    /* TEXT; CLOCK: a strftime format */
    double number; /* VALUE; BAR: percent; COUNTDOWN: seconds, from when the change is applied */
    int decimals;  /* VALUE: at most so many; -1 for as many as it needs, up to 6 */
    char *prefix, *suffix; /* VALUE; NULL for none */
    uint32_t *patterns;    /* SEGMENTS, from the left */
    size_t pattern_count;
    struct graphs graphs;
    usec_t ends_at; /* COUNTDOWN, once applied */
};

/* The content of a screen or a notification: text laid out over all lines, and items on top. */
struct slide {
    char *text; /* NULL for none */
    struct item lines[MAX_LINES];
    enum align align;
    enum overflow overflow;
    bool blink;
};

enum option_bit {
    OPTION_ALIGN = 1 << 0,
    OPTION_OVERFLOW = 1 << 1,
    OPTION_BLINK = 1 << 2,
    OPTION_PRIORITY = 1 << 3,
    OPTION_DWELL = 1 << 4,
    OPTION_TTL = 1 << 5,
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
};

struct notification_change {
    bool given;
    char *name; /* or NULL */
    struct slide slide;
    usec_t duration;  /* 0 holds it */
    struct beep beep; /* frequency 0 for none */
};

/* Applied in this order: screen, dismiss, notify. */
struct content_change {
    struct screen_change screen;
    bool dismiss;
    char *dismiss_name; /* NULL: the current one */
    struct notification_change notify;
};

void item_clear(struct item *item);
void slide_clear(struct slide *slide);

/* Moves what `from` names onto `slide`, and starts its countdowns. The options stay. */
void slide_take(struct slide *slide, struct slide *from, usec_t now);

void content_change_clear(struct content_change *change);
