#include "daemon/mqtt/mqtt.h"

#include <string.h>

#include "daemon/base/loop.h"
#include "daemon/display/fleet.h"
#include "daemon/feed/feeds.h"
#include "daemon/mqtt/broker/connection.h"
#include "daemon/mqtt/broker/subscriptions.h"
#include "daemon/mqtt/commands.h"
#include "daemon/mqtt/feed_topics.h"
#include "daemon/mqtt/home_assistant/discovery.h"
#include "daemon/mqtt/publisher.h"
#include "daemon/mqtt/retained.h"
#include "daemon/mqtt/sweep.h"
#include "daemon/mqtt/topics.h"

static void on_event(void *context, const struct event *event);

static const struct config *current;
static bool serving; /* from a config with [mqtt] until the wind-down */
static struct observer observer = {.notify = on_event};
static struct timer connection_changed;

static void change_announce(void) {
    if (connection_changed.callback)
        timer_soon(&connection_changed);
}

static void branch_refresh(struct branch *branch) {
    publisher_refresh(branch);
    sweep_request(branch->name);
}

static void everything_publish(void) {
    publisher_say_daemon(true);
    for (size_t i = 0; i < branch_count(); i++)
        branch_refresh(branch_at(i));
}

/* Subscriptions go first, so that whoever sees `online` can send a command. */
static void on_up(void) {
    change_announce();
    outbox_wake();
    if (!serving)
        return;
    for (size_t i = 0; i < branch_count(); i++)
        retained_subscribe(branch_at(i));
    feed_topics_subscribe(current);
    if (current->mqtt.discovery) {
        AUTO_FREE char *birth_topic = discovery_birth_topic();
        subscriptions_add(birth_topic, PURPOSE_BIRTH, NULL);
    }
    sweep_start();
    everything_publish();
}

static void on_down(void) {
    change_announce();
    subscriptions_disconnect();
    outbox_disconnect();
}

static void on_received(const struct message *message) {
    if (!serving)
        return;
    if (message->purposes & (PURPOSE_COMMANDS | PURPOSE_REPLAY))
        commands_receive(message);
    if (message->purposes & PURPOSE_FEED)
        feed_topics_receive(current, message);
    if (message->purposes & PURPOSE_SWEEP)
        sweep_receive(message);
    if ((message->purposes & PURPOSE_BIRTH) && discovery_is_birth(message))
        everything_publish();
}

static const struct connection_handlers handlers = {
    .up = on_up,
    .down = on_down,
    .received = on_received,
    .subscribed = subscriptions_acknowledge,
    .drained = outbox_wake,
};

static void display_add(struct display *display) {
    struct branch *branch = branch_new(display);
    retained_subscribe(branch);
    branch_refresh(branch);
}

static void display_remove(struct branch *branch, bool returning) {
    if (!returning)
        retained_unsubscribe(branch);
    sweep_request(branch->name);
    branch_free(branch);
}

static void on_event(void *context, const struct event *event) {
    (void)context;
    if (event->kind == EVENT_ADDED) {
        display_add(event->display);
        return;
    }
    struct branch *branch = branch_find(display_name(event->display));
    if (!branch)
        return;
    if (event->kind == EVENT_REMOVED)
        display_remove(branch, event->returning);
    else if (event->kind == EVENT_CAPABILITIES)
        sweep_request(branch->name);
    else
        publisher_notify(branch, event);
}

static void service_start(struct tls *tls) {
    serving = true;
    AUTO_FREE char *will_topic = topic_of_daemon();
    connection_start(tls, will_topic, &handlers);
    events_listen(&observer);
    for (size_t i = 0; i < fleet_count(); i++)
        display_add(fleet_at(i));
}

/* Under other prefixes, nothing would find these topics again to clear them. */
static void branch_part(const struct branch *branch, const struct mqtt_config *next) {
    const struct mqtt_config *last = &current->mqtt;
    bool moves = next && next->enabled && strcmp(next->prefix, last->prefix) != 0;
    bool discovery_moves =
        next && next->enabled && strcmp(next->discovery_prefix, last->discovery_prefix) != 0;
    if (last->discovery && (moves || discovery_moves))
        discovery_withdraw(branch->display);
    if (moves)
        publisher_clear(branch->name, display_capabilities(branch->display));
    else
        publisher_say_offline(branch);
}

/* `next` is NULL when the daemon stops. */
static void service_stop(const struct mqtt_config *next) {
    if (!serving)
        return;
    serving = false;
    events_ignore(&observer);
    sweep_stop();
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

bool mqtt_configure(const struct config *config, struct problem *problem) {
    bool unchanged = section_is_unchanged(config);
    bool starts = !unchanged && config->mqtt.enabled;
    struct tls *tls = NULL;
    if (starts && config->mqtt.tls && !(tls = tls_new(&config->mqtt, problem)))
        return false;
    if (!unchanged) {
        service_stop(&config->mqtt);
        connection_close();
    }
    feed_topics_change(current, config);
    current = config;
    topics_configure(config);
    connection_configure(&config->mqtt);
    feeds_configure(config);
    if (starts)
        service_start(tls);
    return true;
}

bool mqtt_is_connected(void) {
    return connection_session();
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
