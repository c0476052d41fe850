/* The machine's ports, from /dev and /sys under `root`, which is "" outside tests. Opens none. */
#pragma once

#include "daemon/base/buffer.h"

/* Adds a line for each serial port and bus: the name to use, and what it is. */
void ports_list(const char *root, struct buffer *out);

/* The name of this port that outlasts a replug, or else a copy of `port`. */
char *ports_stable_name(const char *root, const char *port);
