#include "daemon/mqtt/feed_topics.h"

#include "daemon/feed/feeds.h"
#include "daemon/mqtt/branch.h"
#include "daemon/mqtt/broker/subscriptions.h"
#include "daemon/mqtt/topics.h"

void feed_topics_subscribe(const struct config *config) {
    for (size_t i = 0; i < config->feed_count; i++)
        subscriptions_want(config->feeds[i].topic, !feed_has_shown(&config->feeds[i]));
}

void feed_topics_receive(const struct config *config, const struct message *message) {
    for (size_t i = 0; i < config->feed_count; i++) {
        const struct feed_config *feed = &config->feeds[i];
        struct branch *branch =
            topic_matches(message->topic, feed->topic) ? branch_find(feed->display) : NULL;
        if (branch &&
            (branch_takes(branch, SOURCE_FEEDS, fact_of(message, feed->name), message->origin) ||
             !feed_has_shown(feed)))
            feed_show(feed, message->payload, message->length);
    }
}
