/* One display's stored state: its settings and screens, as the commands that would bring them back.
 */
#pragma once

#include "daemon/api/json_reader.h"
#include "daemon/api/json_writer.h"
#include "daemon/display/display.h"

void snapshot_put_json(struct buffer *out, const char *key, const struct display *display);

/*
 * Applies what the display can still take, and logs the rest. Returns the screens that depend on
 * the time of day, for `snapshot_correct`, or NULL if there are none.
 */
cJSON *snapshot_restore(const cJSON *snapshot, struct display *display);

/*
 * The wall clock was wrong when `screens` were restored, at `restored_at`. Restores them again,
 * but takes those off the list that a command has changed since.
 */
void snapshot_correct(cJSON *screens, usec_t restored_at, struct display *display);
