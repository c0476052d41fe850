#include "daemon/mqtt/broker/subscriptions.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/list.h"
#include "daemon/base/log.h"
#include "daemon/mqtt/broker/connection.h"

/* Nothing marks the end of a replay, and some brokers begin it a moment after their answer. */
#define REPLAY_TIME (2 * SECOND)

enum { PASSING_PURPOSES = PURPOSE_REPLAY | PURPOSE_SWEEP };

struct subscription {
    char *filter;
    unsigned purposes;
    int packet_id; /* until it is answered */
    subscribed_fn *subscribed;
    struct timer replayed;
    struct list_node node;
};

static struct list subscriptions;
static struct log_memory refusals;

static struct subscription *subscription_find(const char *filter) {
    LIST_FOR_EACH (struct subscription, subscription, &subscriptions) {
        if (strcmp(subscription->filter, filter) == 0)
            return subscription;
    }
    return NULL;
}

static void subscription_free(struct subscription *subscription) {
    list_remove(&subscriptions, &subscription->node);
    timer_stop(&subscription->replayed);
    free(subscription->filter);
    free(subscription);
}

static void subscription_release(struct subscription *subscription, unsigned purposes) {
    subscription->purposes &= ~purposes;
    if (subscription->purposes)
        return;
    session_unsubscribe(connection_session(), subscription->filter);
    subscription_free(subscription);
}

static void on_replayed(void *context) {
    subscription_release(context, PASSING_PURPOSES);
}

static struct subscription *subscription_new(const char *filter) {
    struct subscription *subscription = must_allocate(sizeof *subscription);
    subscription->filter = must_copy_text(filter);
    timer_init(&subscription->replayed, on_replayed, subscription);
    list_append(&subscriptions, &subscription->node, subscription);
    return subscription;
}

void subscriptions_add(const char *filter, enum purpose purpose, subscribed_fn *subscribed) {
    if (!connection_session())
        return;
    struct subscription *subscription = subscription_find(filter);
    if (!subscription)
        subscription = subscription_new(filter);
    subscription->purposes |= purpose;
    if (subscribed)
        subscription->subscribed = subscribed;
    timer_stop(&subscription->replayed);
    int options = subscription->purposes & PURPOSE_COMMANDS
                      ? MQTT_SUB_OPT_RETAIN_AS_PUBLISHED | MQTT_SUB_OPT_SEND_RETAIN_NEVER
                      : 0;
    subscription->packet_id =
        session_subscribe(connection_session(), filter, subscription->purposes, options);
}

void subscriptions_remove(const char *filter, enum purpose purpose) {
    struct subscription *subscription = subscription_find(filter);
    if (subscription)
        subscription_release(subscription, purpose);
}

bool subscriptions_have(const char *filter, enum purpose purpose) {
    const struct subscription *subscription = subscription_find(filter);
    return subscription && (subscription->purposes & purpose);
}

bool subscriptions_are_labelled(void) {
    return connection_session() && session_has_identifiers(connection_session());
}

static void subscription_settle(struct subscription *subscription, bool granted) {
    if (!granted && (subscription->purposes & ~PASSING_PURPOSES))
        log_once(&refusals, LOG_WARNING, NULL,
                 "the MQTT broker refuses a subscription to %s; allow it in the broker's ACL",
                 subscription->filter);
    if (subscription->purposes & PASSING_PURPOSES)
        timer_after(&subscription->replayed, REPLAY_TIME);
    subscribed_fn *subscribed = subscription->subscribed;
    subscription->subscribed = NULL;
    subscription->packet_id = 0;
    if (subscribed)
        subscribed(subscription->filter);
}

void subscriptions_acknowledge(int packet_id, bool granted) {
    LIST_FOR_EACH (struct subscription, subscription, &subscriptions) {
        if (subscription->packet_id == packet_id) {
            subscription_settle(subscription, granted);
            return;
        }
    }
}

void subscriptions_disconnect(void) {
    LIST_FOR_EACH (struct subscription, subscription, &subscriptions) {
        subscription_free(subscription);
    }
}
