/* What passes between the client and the broker. */
#pragma once

#include "protocols/core/basics.h"

/* The payloads of an availability topic, and so of the will. */
#define ONLINE "online"
#define OFFLINE "offline"

enum origin {
    ORIGIN_PLAIN,    /* live, and the broker does not keep it */
    ORIGIN_RETAINED, /* live, and the broker keeps it */
    ORIGIN_LIVE,     /* one of those two: the broker hides which, as in MQTT 3.1.1 */
    ORIGIN_REPLAY,   /* what the broker had kept when we subscribed */
    ORIGIN_LATE,     /* retained, and either live or a replay that has fallen behind the others */
};

struct message {
    const char *topic;
    const void *payload;
    size_t length;
    bool retain;
    const void *correlation; /* NULL for none */
    size_t correlation_length;

    /* Only of one that comes in. */
    const char *response_topic; /* NULL for none */
    enum origin origin;         /* what `retain` means, once catch_up.c has worked that out */
};

bool message_says(const struct message *message, const char *text);

/* Of all that it points to. */
size_t message_size(const struct message *message);
/* The copy points into `bytes`, which has that size. */
struct message message_copy(const struct message *message, char *bytes);
