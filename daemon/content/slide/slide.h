/* What a screen or a notification says, whatever lines will show it. It owns its strings. */
#pragma once

#include "protocols/core/frame.h"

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
    bool unknown;  /* those three: the sender had no number, and `number` is 0 */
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

void item_clear(struct item *item);
void slide_clear(struct slide *slide);

/* Moves what `from` names onto `slide`, and starts its countdowns. The options stay. */
void slide_take(struct slide *slide, struct slide *from, usec_t now);
