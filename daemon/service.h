/* The running daemon: its start, reloads and stop, and what it tells systemd of them. */
#pragma once

#include "daemon/options.h"

/* Returns the exit status. */
int service_run(const struct options *options);
