/* The flows of a slide, each as large as it was asked to be and can be. Both take an unused flow.
 */
#pragma once

#include "daemon/content/layout/flow.h"

void flow_set_item(struct flow *flow, struct typesetter *setter, const struct slide *slide,
                   unsigned line);

/* `taken` has a bit for each line that an item has or covers. */
void flow_set_slide_text(struct flow *flow, struct typesetter *setter, const struct slide *slide,
                         unsigned taken);
