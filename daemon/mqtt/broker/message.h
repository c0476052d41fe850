/* What passes between the client and the broker. */
#pragma once

#include "protocols/core/basics.h"

/* The payloads of an availability topic, and so of the will. */
#define ONLINE "online"
#define OFFLINE "offline"

/* Why a filter is subscribed to. A set of these is its MQTT 5 subscription identifier. */
enum purpose {
    PURPOSE_COMMANDS = 1 << 0,
    PURPOSE_REPLAY = 1 << 1,
    PURPOSE_FEED = 1 << 2,
    PURPOSE_BIRTH = 1 << 3,
    PURPOSE_SWEEP = 1 << 4,
    PURPOSE_ANY = (1 << 5) - 1,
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
    unsigned purposes;          /* PURPOSE_ANY where the broker does not tell */
};
