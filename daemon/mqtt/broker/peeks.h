/*
 * Subscriptions for those who do not mind a message twice. A peek that overlaps one of
 * subscriptions.h only fetches its replay, and leaves live messages to that one.
 */
#pragma once

#include "daemon/mqtt/broker/subscriber.h"

/* Nothing marks the end of a replay, and some brokers begin it a moment after their answer. */
#define REPLAY_TIME (2 * SECOND)

enum peek_span { PEEK_REPLAY, PEEK_LASTING };

/* Brings a replay, also if it had started. False without a connection, or beyond its limits. */
bool peek_start(const char *filter, enum peek_span span);
void peek_stop(const char *filter);

/* Whether a replay may be on its way for this filter; for any peek that matches this topic. */
bool peek_is_replaying(const char *filter);
bool peeks_are_replaying(const char *topic);

/* The subscriptions have changed. */
void peeks_review(void);
/* The connection is gone. */
void peeks_disconnect(void);
