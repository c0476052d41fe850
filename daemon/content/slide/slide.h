/* What a screen or a notification says, whatever lines will show it. It owns its strings. */
#pragma once

#include "protocols/core/fonts/icons.h"
#include "protocols/core/frame.h"

enum { MAX_PARTS = 16 };

enum align { ALIGN_DEFAULT, ALIGN_LEFT, ALIGN_CENTER, ALIGN_RIGHT };
enum overflow { OVERFLOW_AUTO, OVERFLOW_SCROLL, OVERFLOW_WRAP, OVERFLOW_CLIP };

/* A size is a number of lines, or one of these. */
enum { SIZE_DEFAULT, LARGEST_SIZE = 4, SIZE_AUTO };

enum part_kind {
    PART_TEXT,
    PART_VALUE,
    PART_BAR,
    PART_CLOCK,
    PART_COUNTDOWN,
    PART_FILL,
    PART_ICON,
    PART_SEGMENTS, /* this and the next are never in a list */
    PART_GRAPHS,
};

struct part {
    enum part_kind kind;
    char *text;    /* TEXT, FILL; CLOCK: a strftime format; COUNTDOWN: its time as sent, or NULL */
    double number; /* VALUE; BAR: percent; COUNTDOWN: seconds, from when the change is applied */
    bool unknown;  /* those three: the sender had no number, and `number` is 0 */
    int decimals;  /* VALUE: at most so many; -1 for as many as it needs, up to 6 */
    char *prefix, *suffix; /* VALUE; NULL for none */
    uint32_t *patterns;    /* SEGMENTS, from the left */
    size_t pattern_count;
    struct graphs graphs;
    const struct icon *icon;
    usec_t ends_at;    /* a COUNTDOWN of seconds, once applied */
    int64_t ends_wall; /* a COUNTDOWN to a time */
};

enum item_kind {
    ITEM_NONE, /* in a change: the line stays; in a slide: the slide's text shows there */
    ITEM_SINGLE,
    ITEM_LIST,
    ITEM_UNCOVER, /* only in a change: the line becomes ITEM_NONE */
};

/* What one `lineN` holds. Options that it lacks are the slide's. */
struct item {
    enum item_kind kind;
    unsigned part_count;
    struct part *parts;
    enum align align;
    enum overflow overflow;
    bool has_overflow;
    uint8_t size;
};

/* The content of a screen or a notification: text laid out over all lines, and items on top. */
struct slide {
    char *text; /* NULL for none */
    struct item lines[MAX_LINES];
    enum align align;
    enum overflow overflow;
    uint8_t size;
    bool blink;
    bool text_is_list; /* so each of its lines keeps to one line, unless `overflow` is to wrap */
};

static inline bool part_counts_seconds(const struct part *part) {
    return part->kind == PART_COUNTDOWN && !part->text;
}

static inline bool part_is_live(const struct part *part) {
    return (part->kind == PART_CLOCK || part->kind == PART_COUNTDOWN) && !part->unknown;
}

/* Of all its texts, in bytes. */
size_t slide_length(const struct slide *slide);

void item_clear(struct item *item);
void slide_clear(struct slide *slide);

/* Moves what `from` names onto `slide`, and starts its countdowns. The options stay. */
void slide_take(struct slide *slide, struct slide *from, usec_t now);
