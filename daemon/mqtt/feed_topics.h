/* Subscribes to the topics that [screen] sections follow, and hands their messages to the feeds. */
#pragma once

#include "daemon/mqtt/broker/message.h"

/* In each round of catching up. A feed that is new or has changed gets a replay. */
void feed_topics_subscribe(void);
/* The round's replays have come. */
void feed_topics_settle(void);

void feed_topics_receive(const struct message *message);
