/*
 * Subscribes, and works out each message's origin.
 *
 * Nothing marks the end of a replay, and a broker that keeps the retain flag on live messages sends
 * both alike. So the daemon publishes its own claim after it has subscribed, and has that replayed.
 * What comes until then is held, and is handed on with the replays first. The claim's live copy
 * shows whether the broker keeps the flag.
 */
#pragma once

#include "daemon/mqtt/guard/guard.h"

struct catch_up_handlers {
    void (*subscribe)(void); /* names all subscriptions, and fetches what it likes before them */
    void (*receive)(const struct message *message);
    void (*replayed)(void); /* between the replays and the live messages that were held */
};

/* For one connection. `guard` is the node's. */
void catch_up_start(struct guard *guard, const struct catch_up_handlers *handlers);
/* The subscriptions are to change. */
void catch_up_again(void);
/* Hands on what is held. */
void catch_up_stop(void);

void catch_up_receive(const struct message *message);
