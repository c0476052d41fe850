#include "daemon/mqtt/topics.h"

#include <mosquitto.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Brokers hang up on a topic that is too deep for them; Mosquitto's limit is 200. */
enum { MAX_RESPONSE_LEVELS = 32 };

enum { MAX_LEAF = 128 };

static const struct config *current;

void topics_configure(const struct config *config) {
    current = config;
}

const struct mqtt_config *topics_config(void) {
    return &current->mqtt;
}

char *topic_of_display(const char *display, const char *leaf_format, ...) {
    char leaf[MAX_LEAF];
    va_list arguments;
    va_start(arguments, leaf_format);
    vsnprintf(leaf, sizeof leaf, leaf_format, arguments);
    va_end(arguments);
    return must_format("%s/%s/%s", current->mqtt.prefix, display, leaf);
}

char *topic_of_branch(const char *display) {
    return must_format("%s/%s", current->mqtt.prefix, display);
}

char *topic_of_node(void) {
    return must_format("%s/daemon/%s", current->mqtt.prefix, current->node);
}

char *topic_of_daemon(void) {
    return must_format("%s/daemon/%s/availability", current->mqtt.prefix, current->node);
}

const char *topic_below(const char *topic, const char *parent) {
    size_t length = strlen(parent);
    return strncmp(topic, parent, length) == 0 && topic[length] == '/' ? topic + length + 1 : NULL;
}

const char *topic_split(const char *topic, char display[MAX_NAME + 1]) {
    const char *name = topic_below(topic, current->mqtt.prefix);
    size_t length = name ? strcspn(name, "/") : 0;
    if (length == 0 || length > MAX_NAME || name[length] != '/')
        return NULL;
    memcpy(display, name, length);
    display[length] = '\0';
    return name + length + 1;
}

bool topic_matches(const char *topic, const char *filter) {
    bool matches = false;
    return mosquitto_topic_matches_sub(filter, topic, &matches) == MOSQ_ERR_SUCCESS && matches;
}

bool topic_is_claim(const char *topic) {
    const char *rest = topic_below(topic, current->mqtt.prefix);
    return rest && (topic_matches(rest, "+/owner") || topic_matches(rest, "daemon/+/owner"));
}

static bool topic_is_reserved(const char *topic) {
    static const char *const filters[] = {
        "+/set/#", "+/state",      "+/availability", "+/sensor/+",     "+/key",
        "+/owner", "+/last_error", "+/notification", "+/notification", "daemon/#"};
    const char *rest = topic_below(topic, current->mqtt.prefix);
    for (size_t i = 0; rest && i < COUNT_OF(filters); i++)
        if (topic_matches(rest, filters[i]))
            return true;
    for (size_t i = 0; i < current->feed_count; i++)
        for (size_t index = 0; index < current->feeds[i].topic_count; index++)
            if (topic_matches(topic, current->feeds[i].topics[index]))
                return true;
    return !rest && topic_below(topic, current->mqtt.discovery_prefix);
}

bool topic_takes_responses(const char *topic) {
    unsigned levels = 1;
    for (const char *at = topic; *at; at++)
        levels += *at == '/';
    return topic[0] != '\0' && topic[0] != '$' && levels <= MAX_RESPONSE_LEVELS &&
           mosquitto_pub_topic_check(topic) == MOSQ_ERR_SUCCESS && !topic_is_reserved(topic);
}
