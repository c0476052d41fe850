/* What a display can do, as JSON. */
#pragma once

#include "daemon/api/json_writer.h"
#include "daemon/display/display.h"

/* Adds the member `capabilities`. */
void capabilities_put_json(struct buffer *out, const struct display *display);

/* Adds members: kind, columns, bits, points, and perhaps colon_after. */
void capabilities_put_line(struct buffer *out, const struct line *line);
