/* The readers of /api/v1/events. */
#pragma once

#include "daemon/display/events.h"
#include "daemon/http/server/call.h"

/* A reader never has to make room, so some connections are kept from them. */
enum { MAX_STREAMS = MAX_CONNECTIONS - 32 };

/* Keeps proxies from closing a quiet stream, and finds readers that vanished without a word. */
#define HEARTBEAT_INTERVAL (25 * SECOND)

void stream_get(struct call *call);

void streams_publish(const struct event *event);
/* Each reader gets the rest of the event that it is at, and then the end. */
void streams_end(void);
size_t streams_count(void);
