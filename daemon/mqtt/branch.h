/* What the MQTT side keeps for each display. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/mqtt/broker/outbox.h"

struct branch {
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

struct branch *branch_new(struct display *display);
void branch_free(struct branch *branch);

/* NULL if there is none. */
struct branch *branch_find(const char *name);
size_t branch_count(void);
struct branch *branch_at(size_t index);
