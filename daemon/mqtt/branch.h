/* What the MQTT side keeps for each display. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/mqtt/broker/outbox.h"

struct channel {
    struct display *display;
    const char *name;

    /* Of publisher.c: the retained topics that the broker has yet to be told. */
    struct {
        bool availability, state;
        uint32_t sensors;
    } dirty;
    struct chore publish;

    /* Of retained.c. */
    struct {
        struct timer timer;
        usec_t not_before;
        bool begun;     /* on this connection */
        bool answering; /* the broker has yet to answer the last one */
        unsigned doubts;
    } survey;
};

struct channel *channel_new(struct display *display);
void channel_free(struct channel *channel);

/* NULL if there is none. */
struct channel *channel_find(const char *name);
size_t channel_count(void);
struct channel *channel_at(size_t index);
