/*
 * The subscriptions of the present connection. The broker knows a filter once, however many
 * purposes it has here. Without a connection these do nothing.
 */
#pragma once

#include "daemon/mqtt/broker/message.h"

/* The broker has answered, perhaps with a refusal. Retained messages may still follow. */
typedef void subscribed_fn(const char *filter);

/*
 * Subscribes, also if it has already, so that the broker replays what it retains. PURPOSE_REPLAY
 * and PURPOSE_SWEEP want no more than that, and end by themselves. `subscribed` may be NULL.
 */
void subscriptions_add(const char *filter, enum purpose purpose, subscribed_fn *subscribed);
void subscriptions_remove(const char *filter, enum purpose purpose);
bool subscriptions_have(const char *filter, enum purpose purpose);

/*
 * Whether messages come with their purposes. If so, PURPOSE_COMMANDS brings no replays, and
 * `retain` there means that the sender had it retained.
 */
bool subscriptions_are_labelled(void);

void subscriptions_acknowledge(int packet_id, bool granted);
/* The connection is gone. */
void subscriptions_disconnect(void);
