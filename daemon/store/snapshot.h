/* One display's stored state: its settings and screens, as the commands that would bring them back.
 */
#pragma once

#include "daemon/api/json_reader.h"
#include "daemon/api/json_writer.h"
#include "daemon/display/display.h"

void snapshot_put_json(struct buffer *out, const char *key, const struct display *display);
cJSON *snapshot_take(const struct display *display);

/* Applies what the display can still take, and logs the rest. It may leave anchors. */
void snapshot_restore(const cJSON *snapshot, struct display *display);

/* The wall clock was set: moves the deadlines that are anchored to a time of day. */
void snapshot_correct(struct display *display);
