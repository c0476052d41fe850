/* The routes under /api/v1/displays. A call's `name` is the display. */
#pragma once

#include "daemon/http/server/call.h"

/* The one that the path names. If there is none, it refuses the call. */
struct display *call_find_display(struct call *call);

void displays_get(struct call *call);
void display_get(struct call *call);
void display_get_icons(struct call *call);
void display_get_sensor(struct call *call);
void display_get_emulator(struct call *call);
void display_post_emulator(struct call *call);
