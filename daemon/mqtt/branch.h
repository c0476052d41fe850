/* What the MQTT side keeps for each display. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/mqtt/guard/guard.h"
#include "daemon/mqtt/recall.h"

/* On the present connection. Nothing retained is published before it has settled. */
enum stage { STAGE_NEW, STAGE_CATCHING_UP, STAGE_SETTLED };

struct branch {
    struct display *display;
    const char *name;
    enum stage stage;
    bool announced; /* it has settled, on any connection */
    struct guard guard;
    bool rival_logged;
    struct recall recalls[SOURCE_COUNT];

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
        uint64_t stamp; /* at the last one */
        bool begun;     /* on this connection */
        bool answering; /* the broker has yet to answer the last one */
        bool due;       /* a command has come since it began */
    } survey;
};

struct branch *branch_new(struct display *display, const struct guard_handlers *handlers);
void branch_free(struct branch *branch);

/* NULL if there is none. */
struct branch *branch_find(const char *name);
size_t branch_count(void);
struct branch *branch_at(size_t index);

/*
 * Whether a message is news to the display's state: any live one, and a replay that the state
 * neither includes nor has overtaken. Notes what the broker retains. Not for ORIGIN_LIVE commands.
 */
bool branch_takes(struct branch *branch, enum source source, struct fact fact, enum origin origin);
