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

static void state_post(const struct branch *branch) {
    AUTO_BUFFER json = {0};
    json_begin_object(&json, NULL);
    state_put_display(&json, branch->display);
    json_end_object(&json);
    leaf_post(branch->name, "state", json.data);
}

static void readings_post(const struct branch *branch) {
    const struct capabilities *capabilities = display_capabilities(branch->display);
    for (unsigned i = 0; i < capabilities->sensor_count; i++) {
        const struct reading *reading = display_reading(branch->display, i);
        if (!(branch->dirty.sensors >> i & 1))
            continue;
        if (reading->withdrawn)
            sensor_post(branch->name, &capabilities->sensors[i], "");
        if (!reading->valid)
            continue;
        AUTO_BUFFER text = {0};
        state_write_plain_reading(&text, branch->display, i);
        sensor_post(branch->name, &capabilities->sensors[i], text.data);
    }
}

/* Availability comes last, so that whoever sees `online` finds the rest up to date. */
static void on_publish(void *context) {
    struct branch *branch = context;
    if (branch->dirty.state)
        state_post(branch);
    readings_post(branch);
    if (branch->dirty.availability)
        leaf_post(branch->name, "availability",
                  display_is_online(branch->display) ? ONLINE : OFFLINE);
    memset(&branch->dirty, 0, sizeof branch->dirty);
}

static void publish_schedule(struct branch *branch) {
    branch->publish.run = on_publish;
    branch->publish.context = branch;
    outbox_schedule(&branch->publish);
}

static void event_post(const struct branch *branch, const char *leaf, const struct event *event,
                       void (*put)(struct buffer *out, const struct event *event)) {
    AUTO_FREE char *topic = topic_of_display(branch->name, "%s", leaf);
    AUTO_BUFFER json = {0};
    json_begin_object(&json, NULL);
    put(&json, event);
    json_end_object(&json);
    outbox_post_event(topic, json.data);
}

void publisher_refresh(struct branch *branch) {
    branch->dirty.availability = true;
    branch->dirty.state = true;
    branch->dirty.sensors = UINT32_MAX;
    publish_schedule(branch);
}

void publisher_notify(struct branch *branch, const struct event *event) {
    switch (event->kind) {
    case EVENT_KEY:
        event_post(branch, "key", event, state_put_key);
        return;
    case EVENT_NOTIFICATION:
        event_post(branch, "notification", event, state_put_notification);
        return;
    case EVENT_AVAILABILITY:
        branch->dirty.availability = true;
        break;
    case EVENT_STATE:
        branch->dirty.state = true;
        break;
    case EVENT_WITHDRAWAL:
        branch->dirty.sensors = UINT32_MAX;
        break;
    case EVENT_SENSOR:
        branch->dirty.sensors |= UINT32_C(1) << event->index;
        break;
    default:
        return;
    }
    publish_schedule(branch);
}

void publisher_say_daemon(bool online) {
    AUTO_FREE char *topic = topic_of_daemon();
    outbox_post_retained(topic, online ? ONLINE : OFFLINE);
}

void publisher_say_offline(const struct branch *branch) {
    leaf_post(branch->name, "availability", OFFLINE);
}

bool publisher_has_sensor(const struct branch *branch, const char *name) {
    const struct capabilities *capabilities = display_capabilities(branch->display);
    int sensor = capabilities_find_sensor(capabilities, name);
    return sensor >= 0 && !capabilities->sensors[sensor].absent &&
           (display_polls_sensor(branch->display, sensor) ||
            display_reading(branch->display, sensor)->valid);
}

void publisher_clear(const char *display, const struct capabilities *capabilities) {
    leaf_post(display, "availability", "");
    leaf_post(display, "state", "");
    leaf_post(display, "last_error", "");
    for (unsigned i = 0; capabilities && i < capabilities->sensor_count; i++)
        sensor_post(display, &capabilities->sensors[i], "");
}
