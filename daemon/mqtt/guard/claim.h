/* The payload of an `owner` topic: who serves a display or a node. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/mqtt/broker/message.h"

#define CLAIM_LEAF "owner"

/* Where a display's retained messages come from. */
enum source { SOURCE_COMMANDS, SOURCE_FEEDS, SOURCE_COUNT };

struct claim {
    char node[MAX_NAME + 1];
    uint64_t installation, run;
    uint64_t serial; /* counts the claims of one run */
    bool asks;       /* it claims nothing, but asks whether anyone does */
    uint64_t stamps[SOURCE_COUNT];
};

/* Before any other call. */
void claims_configure(const struct config *config);

/* The next of this daemon's. */
struct claim claim_new(void);
/* A question is not retained. */
void claim_post(const char *topic, const struct claim *claim);
/* False if it is empty, or no claim. */
bool claim_read(const struct message *message, struct claim *claim);

bool claim_is_of_this_run(const struct claim *claim);
bool claim_is_of_this_installation(const struct claim *claim);
