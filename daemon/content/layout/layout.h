/* A slide as strips of cells: all the work that need not be done again for each frame. */
#pragma once

#include "daemon/content/layout/flow.h"

/* The flows below this are those of the lines' items. */
enum { TEXT_FLOW = MAX_LINES, FLOW_COUNT };

struct layout {
    struct flow flows[FLOW_COUNT]; /* one that is not in use has no lines */
    struct graphs graphs[MAX_LINES];
    unsigned used_lines;  /* a bit for each line that has anything to show */
    unsigned taken_lines; /* and for each that an item has or covers */
    bool blink;
    struct lifetime lifetime;
};

#define AUTO_LAYOUT CLEANUP(layout_clear) struct layout

/* Where to tell what could not be shown. */
struct loss_report {
    struct warnings *warnings;
    const char *prefix; /* of the keys */
    unsigned flows;     /* a bit for each flow to tell about */
};

/* `report` may be NULL. */
struct layout layout_slide(const struct device *device, const struct slide *slide,
                           struct moment now, const struct loss_report *report);
void layout_clear(struct layout *layout);

/* False where an item lies on top of the slide's text. */
bool layout_shows(const struct layout *layout, size_t flow, unsigned line);

/* The last lines, if all that shows has one size, and they are too few for that and free. */
unsigned layout_spare_lines(const struct layout *layout, unsigned line_count);

/* The line on which the slide's text is a bar, because no line takes text; else -1. */
int capabilities_bar_for_text(const struct capabilities *capabilities);
