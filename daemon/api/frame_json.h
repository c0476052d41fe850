/* What a device has on its glass, in enough detail to draw it. */
#pragma once

#include "daemon/api/json_writer.h"
#include "daemon/display/display.h"

/* Adds the members of a `frame` event. Each cell of its lines is [glyph, pattern, point]. */
void frame_put_json(struct buffer *out, const struct display *display);
