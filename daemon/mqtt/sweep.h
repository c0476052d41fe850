/*
 * Brings the broker's entities and sensor topics in line with the config. For one display at a
 * time, it has the broker replay them, announces the present ones, and clears the rest. Going by
 * the broker's pace keeps hundreds of displays from crowding out the commands.
 */
#pragma once

#include "daemon/mqtt/broker/message.h"

/* For a display that is new, has changed or has left. It waits for a connection if need be. */
void sweep_request(const char *display);

/* At each connect. Also finds the displays that left the config while the daemon was down. */
void sweep_start(void);
void sweep_receive(const struct message *message);

/* Forgets all requests. */
void sweep_stop(void);
