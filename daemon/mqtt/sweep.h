/*
 * Brings the broker's entities and sensor topics in line with the config. For one display at a
 * time, it has the broker replay them, announces the present ones, and clears the rest. Going by
 * the broker's pace keeps hundreds of displays from crowding out the commands.
 */
#pragma once

#include "daemon/mqtt/branch.h"

/* For a display that is new or has changed. It waits for a connection if need be. */
void sweep_request(const char *display);
/* Before a branch is freed. Its topics are cleared, unless another daemon has the display. */
void sweep_part(const struct branch *branch, bool returning);

/* At each connect. Also finds the displays that left the config while the daemon was down. */
void sweep_start(void);
void sweep_receive(const struct message *message);
/* The connection is gone. */
void sweep_suspend(void);

/* Forgets all requests. */
void sweep_stop(void);
