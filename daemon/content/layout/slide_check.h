/* Whether a device's lines can show a slide. */
#pragma once

#include "daemon/content/slide/slide.h"
#include "protocols/core/protocol.h"

/* Its text and each of its items, on their own. */
bool slide_check_lines(const struct capabilities *capabilities, const struct slide *slide,
                       struct problem *problem);

/* That only graphs lie below a line of graphs. For a whole slide that passed the other check. */
bool slide_check_graphs(const struct device *device, const struct slide *slide,
                        struct problem *problem);
