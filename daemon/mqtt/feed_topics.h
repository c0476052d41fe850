/* Subscribes to the topics that [screen] sections follow, and hands their messages to the feeds. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/mqtt/broker/message.h"

/* While the feeds of `last`, which may be NULL, are still in force. */
void feed_topics_change(const struct config *last, const struct config *next);

/* At each connect. */
void feed_topics_subscribe(const struct config *config);
void feed_topics_receive(const struct config *config, const struct message *message);
