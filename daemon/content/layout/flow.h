/* One text broken into strips for a set of lines. */
#pragma once

#include "daemon/content/layout/strip.h"

/* Strip N is for `lines[N % line_count]`. More strips than lines make several screenfuls. */
struct flow {
    uint8_t lines[MAX_LINES];
    size_t line_count;
    unsigned size;
    struct strip *strips;
    size_t strip_count;
    uint64_t wording; /* of the whole text: see `characters_wording` */
    bool live;        /* a clock or a countdown */
};

/* Fills a flow that has its lines and size, and no strips. `keeps_lines` stops "auto" wrapping. */
void flow_set_text(struct flow *flow, struct typesetter *setter, const char *text,
                   bool keeps_lines);
/* The same for a flow of one line, or of a stretch of one. Line breaks become spaces. */
void flow_set_line(struct flow *flow, const struct room *room, const char *text);

void flow_add_strip(struct flow *flow, struct strip strip);
/* Frees all but the first `count`. */
void flow_keep_strips(struct flow *flow, size_t count);

size_t flow_screenful_count(const struct flow *flow);

/* What `lines[slot]` shows on a screenful; an empty strip after the text's end. */
const struct strip *flow_strip(const struct flow *flow, size_t screenful, size_t slot);
