/*
 * The subscriptions whose messages must come exactly once. Where two overlap, one broker sends one
 * copy and another sends two, so none do: filters that overlap are replaced by one that covers
 * them. Whoever receives must therefore check the topic. Only while connected.
 */
#pragma once

#include "protocols/core/basics.h"

/* Name all that is wanted after `begin`, and then commit. `replay` asks for one even if not new. */
void subscriptions_begin(void);
void subscriptions_want(const char *filter, bool replay);
/* Before the commit, for brokers that replay nothing for the wildcard that will cover a topic. */
void subscriptions_fetch_covered(void);
void subscriptions_commit(void);

/* Whether a replay on this topic has been asked for since the last `settle`. */
bool subscriptions_are_replaying(const char *topic);
void subscriptions_settle(void);

/* A subscription that shares a topic with the filter, or NULL. */
const char *subscriptions_overlapping(const char *filter);

/* The connection is gone. */
void subscriptions_disconnect(void);
