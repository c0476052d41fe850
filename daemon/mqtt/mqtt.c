#include "daemon/mqtt/mqtt.h"

#include <string.h>

#include "daemon/base/loop.h"
#include "daemon/display/fleet.h"
#include "daemon/feed/feeds.h"
#include "daemon/mqtt/broker/connection.h"
#include "daemon/mqtt/broker/peeks.h"
#include "daemon/mqtt/broker/subscriptions.h"
#include "daemon/mqtt/catch_up.h"
#include "daemon/mqtt/home_assistant/discovery.h"
#include "daemon/mqtt/presence.h"
#include "daemon/mqtt/publisher.h"
#include "daemon/mqtt/sweep.h"
#include "daemon/mqtt/topics.h"

static void on_event(void *context, const struct event *event);

static const struct config *current;
static bool serving; /* from a config with [mqtt] until the wind-down */
static struct observer observer = {.notify = on_event};
static struct timer connection_changed;

static void change_announce(void *context) {
    (void)context;
    if (connection_changed.callback)
        timer_soon(&connection_changed);
}

static void on_up(void) {
    change_announce(NULL);
    outbox_wake();
    if (serving)
        presence_connect();
}

static void on_down(void) {
    change_announce(NULL);
    subscriber_disconnect();
    subscriptions_disconnect();
    peeks_disconnect();
    outbox_disconnect();
    if (serving)
        presence_disconnect();
}

static const struct connection_handlers handlers = {
    .up = on_up,
    .down = on_down,
    .received = catch_up_receive,
    .subscribed = subscriber_acknowledge,
    .drained = outbox_wake,
};

static void on_event(void *context, const struct event *event) {
    (void)context;
    if (event->kind == EVENT_ADDED) {
        presence_add(event->display);
        return;
    }
    struct branch *branch = branch_find(display_name(event->display));
    if (!branch)
        return;
    bool settled = branch->stage == STAGE_SETTLED;
    if (event->kind == EVENT_REMOVED)
        presence_remove(branch, event->returning);
    else if (settled && event->kind == EVENT_CAPABILITIES)
        sweep_request(branch->name);
    else if (settled || event->kind == EVENT_KEY)
        publisher_notify(branch, event);
}

static void service_start(struct tls *tls) {
    serving = true;
    AUTO_FREE char *will_topic = topic_of_daemon();
    presence_start(current, change_announce);
    connection_start(tls, will_topic, &handlers);
    events_listen(&observer);
    for (size_t i = 0; i < fleet_count(); i++)
        presence_add(fleet_at(i));
}

static bool prefix_moves(const struct config *next) {
    return next && next->mqtt.enabled && strcmp(next->mqtt.prefix, current->mqtt.prefix) != 0;
}

/* Under other prefixes, nothing would find these topics again to clear them. */
static void branch_part(const struct branch *branch, const struct config *next) {
    const struct mqtt_config *last = &current->mqtt;
    bool moves = prefix_moves(next);
    bool discovery_moves = next && next->mqtt.enabled &&
                           strcmp(next->mqtt.discovery_prefix, last->discovery_prefix) != 0;
    if (last->discovery && (moves || discovery_moves))
        discovery_withdraw(branch->display);
    if (moves) {
        publisher_clear(branch->name, display_capabilities(branch->display));
        outbox_post_retained(branch->guard.claim_topic, "");
    } else {
        publisher_say_offline(branch);
    }
}

/* `next` is NULL when the daemon stops. */
static void service_stop(const struct config *next) {
    if (!serving)
        return;
    presence_stop(prefix_moves(next) || (next && strcmp(next->node, current->node) != 0));
    serving = false;
    events_ignore(&observer);
    while (branch_count() > 0) {
        struct branch *branch = branch_at(branch_count() - 1);
        branch_part(branch, next);
        branch_free(branch);
    }
    publisher_say_daemon(false);
}

static void connection_close(void) {
    outbox_empty();
    connection_stop();
}

static bool section_is_unchanged(const struct config *config) {
    return serving && config->mqtt.enabled && config->mqtt.fingerprint == current->mqtt.fingerprint;
}

static void entities_renew(void) {
    for (size_t i = 0; i < branch_count(); i++)
        if (branch_at(i)->stage == STAGE_SETTLED)
            sweep_request(branch_at(i)->name);
}

bool mqtt_configure(const struct config *config, struct problem *problem) {
    bool unchanged = section_is_unchanged(config);
    bool starts = !unchanged && config->mqtt.enabled;
    struct tls *tls = NULL;
    if (starts && config->mqtt.tls && !(tls = tls_new(&config->mqtt, problem)))
        return false;
    if (!unchanged) {
        service_stop(config);
        connection_close();
    }
    current = config;
    topics_configure(config);
    if (discovery_configure(config))
        entities_renew();
    connection_configure(&config->mqtt);
    feeds_configure(config);
    if (starts)
        service_start(tls);
    else if (serving)
        presence_configure(config);
    return true;
}

bool mqtt_is_connected(void) {
    return connection_session();
}

const char *mqtt_trouble(void) {
    return serving ? presence_trouble() : NULL;
}

void mqtt_on_connection_change(callback_fn *callback, void *context) {
    timer_stop(&connection_changed);
    timer_init(&connection_changed, callback, context);
}

void mqtt_wind_down(void) {
    mqtt_on_connection_change(NULL, NULL);
    service_stop(NULL);
    feeds_configure(NULL);
}

void mqtt_stop(void) {
    connection_close();
    while (connection_is_leaving())
        loop_turn(NEVER);
}
