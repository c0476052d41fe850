/*
 * SUBSCRIBE and UNSUBSCRIBE on the present connection, within the broker's limits, and their
 * answers. The broker knows a filter once, however many hold it here. Only while connected.
 */
#pragma once

#include "daemon/base/timer.h"

/* Retained messages may still follow. */
typedef void answered_fn(const char *filter, bool granted);

/* Whether the broker's limits allow the filter. The calls below take no other. */
bool subscriber_can(const char *filter);

/* Subscribes, also if it has already, so that the broker replays. `answered` may be NULL. */
void subscriber_hold(const char *filter, answered_fn *answered);
void subscriber_release(const char *filter);

/* For the replay alone: what nobody holds is unsubscribed when the broker has answered. */
void subscriber_fetch(const char *filter, answered_fn *answered);
/* Skips what the limits do not allow. */
void subscriber_fetch_all(char *const *filters, size_t count);

/* Calls back when all that was asked so far is answered, which may be at once. */
void subscriber_then(callback_fn *callback, void *context);
/* Before a context goes away. */
void subscriber_forget(const void *context);

void subscriber_acknowledge(int packet_id, bool granted);
/* The connection is gone, and nothing more is called back. */
void subscriber_disconnect(void);
