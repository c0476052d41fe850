/* The config section for what was found. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/config/config.h"

/* One guess at what is on the port. */
struct candidate {
    const struct protocol *protocol;
    unsigned baud; /* 0 where it is not ours to choose */
    int address;
    bool echo;
};

/* A candidate that answered. */
struct finding {
    struct candidate candidate;
    struct fields options; /* those that the device told */
    char doubt[sizeof((struct report){0}).warning];
};

void proposal_write(struct buffer *out, const struct finding *finding, const char *port);

/* That section alone, as a config. NULL if the display cannot be on this port. */
struct config *proposal_parse(const struct finding *finding, const char *port,
                              struct problem *problem);
