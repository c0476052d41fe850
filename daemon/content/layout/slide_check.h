/* Whether a device's lines can show a page. */
#pragma once

#include "daemon/content/content.h"

/* Its text and each of its items, on their own. */
bool page_check_lines(const struct panel *panel, const struct page *page, struct problem *problem);

/* That only graphs lie below a line of graphs. For a whole page that passed the other check. */
bool page_check_graphs(const struct device *device, const struct page *page,
                       struct problem *problem);
