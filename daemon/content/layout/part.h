/* One part, alone in a room. */
#pragma once

#include "daemon/content/layout/flow.h"

/* Fills a flow that has its one line and no strips. */
void flow_set_part(struct flow *flow, const struct room *room, const struct part *part);

/* The sign that draws an icon there. Where none can, it is "" and a loss, and never a spelling. */
void icon_text(const struct room *room, const struct icon *icon, char text[MAX_CODE_BYTES + 1]);

/* As a line that takes no text shows it: a number is a bar, and all else is blank. */
struct part part_for_leds(const struct part *part);
