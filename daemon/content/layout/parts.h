/* The parts of an item side by side, as the strips of its line. */
#pragma once

#include "daemon/content/layout/flow.h"

/* Fills a flow that has its one line and no strips. */
void flow_set_parts(struct flow *flow, const struct room *room, const struct item *item);
