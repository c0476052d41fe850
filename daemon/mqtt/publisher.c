#include "daemon/mqtt/publisher.h"

#include <string.h>

#include "daemon/api/state_json.h"
#include "daemon/mqtt/topics.h"

_Static_assert(MAX_SENSORS <= 32, "one bit of `dirty.sensors` for each");

static void leaf_post(const char *display, const char *leaf, const char *payload) {
    AUTO_FREE char *topic = topic_of_display(display, "%s", leaf);
    outbox_post_retained(topic, payload);
}

static void sensor_post(const char *display, const struct sensor *sensor, const char *payload) {
    AUTO_FREE char *topic = topic_of_display(display, "sensor/%s", sensor->name);
    outbox_post_retained(topic, payload);
}

static void state_post(const struct channel *channel) {
    AUTO_BUFFER json = {0};
    json_begin_object(&json, NULL);
    state_put_display(&json, channel->display);
    json_end_object(&json);
    leaf_post(channel->name, "state", json.data);
}

static void readings_post(const struct channel *channel) {
    const struct panel *panel = display_panel(channel->display);
    for (unsigned i = 0; i < panel->sensor_count; i++) {
        if (!(channel->dirty.sensors >> i & 1) || !display_reading(channel->display, i)->valid)
            continue;
        AUTO_BUFFER text = {0};
        state_write_plain_reading(&text, channel->display, i);
        sensor_post(channel->name, &panel->sensors[i], text.data);
    }
}

/* Availability comes last, so that whoever sees `online` finds the rest up to date. */
static void on_publish(void *context) {
    struct channel *channel = context;
    if (channel->dirty.state)
        state_post(channel);
    readings_post(channel);
    if (channel->dirty.availability)
        leaf_post(channel->name, "availability",
                  display_is_online(channel->display) ? ONLINE : OFFLINE);
    memset(&channel->dirty, 0, sizeof channel->dirty);
}

static void publish_schedule(struct channel *channel) {
    channel->publish.run = on_publish;
    channel->publish.context = channel;
    outbox_schedule(&channel->publish);
}

static void key_post(const struct channel *channel, const struct event *event) {
    AUTO_FREE char *topic = topic_of_display(channel->name, "key");
    AUTO_BUFFER json = {0};
    json_begin_object(&json, NULL);
    state_put_key(&json, event);
    json_end_object(&json);
    outbox_post_event(topic, json.data);
}

void publisher_refresh(struct channel *channel) {
    channel->dirty.availability = true;
    channel->dirty.state = true;
    channel->dirty.sensors = UINT32_MAX;
    publish_schedule(channel);
}

void publisher_notify(struct channel *channel, const struct event *event) {
    switch (event->kind) {
    case EVENT_KEY:
        key_post(channel, event);
        return;
    case EVENT_AVAILABILITY:
        channel->dirty.availability = true;
        break;
    case EVENT_STATE:
        channel->dirty.state = true;
        break;
    case EVENT_SENSOR:
        channel->dirty.sensors |= UINT32_C(1) << event->index;
        break;
    default:
        return;
    }
    publish_schedule(channel);
}

void publisher_say_daemon(bool online) {
    AUTO_FREE char *topic = topic_of_daemon();
    outbox_post_retained(topic, online ? ONLINE : OFFLINE);
}

void publisher_say_offline(const struct channel *channel) {
    leaf_post(channel->name, "availability", OFFLINE);
}

bool publisher_has_sensor(const struct channel *channel, const char *name) {
    const struct panel *panel = display_panel(channel->display);
    int sensor = panel_find_sensor(panel, name);
    return sensor >= 0 && !panel->sensors[sensor].absent &&
           (display_polls_sensor(channel->display, sensor) ||
            display_reading(channel->display, sensor)->valid);
}

void publisher_clear(const char *display, const struct panel *panel) {
    leaf_post(display, "availability", "");
    leaf_post(display, "state", "");
    for (unsigned i = 0; panel && i < panel->sensor_count; i++)
        sensor_post(display, &panel->sensors[i], "");
}
