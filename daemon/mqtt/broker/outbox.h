/*
 * All that is published waits here until the socket takes it. Its memory is bounded: once it is
 * full, no more commands are read and no more events are taken, and retained topics only ever wait
 * as chores.
 */
#pragma once

#include "daemon/base/list.h"
#include "daemon/base/timer.h"
#include "daemon/mqtt/broker/message.h"

/* Something to publish from the state as it is by then, once there is room. */
struct chore {
    callback_fn *run;
    void *context;
    bool due;
    struct list_node node;
};

/* Does nothing while it is due already, or while there is no connection. */
void outbox_schedule(struct chore *chore);
void outbox_cancel(struct chore *chore);

/* Never dropped: it waits for the next connection if need be. */
void outbox_post_result(const struct message *message);
/* Dropped unless it can leave soon, since a key press must not act minutes late. */
void outbox_post_event(const char *topic, const char *payload);
/* Dropped with the connection. An empty payload clears the topic. */
void outbox_post_retained(const char *topic, const char *payload);

/* Sends what the socket takes now, so that it goes before a subscription. Whether that was all. */
bool outbox_flush(void);
/* Whether something was too large for the broker, on this connection. */
bool outbox_has_kept_back(void);

/* The connection is up, or has room again. */
void outbox_wake(void);
/* The connection is gone. Only results stay. */
void outbox_disconnect(void);
/* Hands all that waits to the connection, however congested, or drops it if there is none. */
void outbox_empty(void);
