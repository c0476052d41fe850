#include "daemon/mqtt/feed_topics.h"

#include <string.h>

#include "daemon/feed/feeds.h"
#include "daemon/mqtt/broker/subscriptions.h"
#include "daemon/mqtt/topics.h"

static bool config_follows(const struct config *config, const char *topic) {
    for (size_t i = 0; i < config->feed_count; i++)
        if (strcmp(config->feeds[i].topic, topic) == 0)
            return true;
    return false;
}

/* A feed that is unchanged gets no replay, which would bring an expired screen back. */
void feed_topics_change(const struct config *last, const struct config *next) {
    for (size_t i = 0; last && i < last->feed_count; i++)
        if (!config_follows(next, last->feeds[i].topic))
            subscriptions_remove(last->feeds[i].topic, PURPOSE_FEED);
    for (size_t i = 0; i < next->feed_count; i++)
        if (!feed_is_current(&next->feeds[i]))
            subscriptions_add(next->feeds[i].topic, PURPOSE_FEED, NULL);
}

void feed_topics_subscribe(const struct config *config) {
    for (size_t i = 0; i < config->feed_count; i++)
        subscriptions_add(config->feeds[i].topic, PURPOSE_FEED, NULL);
}

void feed_topics_receive(const struct config *config, const struct message *message) {
    for (size_t i = 0; i < config->feed_count; i++)
        if (topic_matches(message->topic, config->feeds[i].topic))
            feed_show(&config->feeds[i], message->payload, message->length);
}
