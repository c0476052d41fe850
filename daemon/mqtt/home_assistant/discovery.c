#include "daemon/mqtt/home_assistant/discovery.h"

#include <inttypes.h>
#include <string.h>

#include "daemon/api/json_writer.h"
#include "daemon/mqtt/broker/outbox.h"
#include "daemon/mqtt/home_assistant/entities.h"
#include "daemon/mqtt/home_assistant/page_link.h"
#include "daemon/mqtt/topics.h"

#define PROGRAM "displayd"

static const struct http_config *page_server;

struct announcement {
    const struct display *display;
    const char *page; /* or NULL */
};

bool discovery_configure(const struct config *config) {
    bool changed = page_server && page_server->fingerprint != config->http.fingerprint;
    page_server = &config->http;
    return changed;
}

/*
 * Like a display's topics, its id leaves the node out, so that it keeps its history when it moves
 * to another machine. A prefix may hold any character, so one that is not the usual is hashed.
 */
static char *device_id(const char *display) {
    const char *prefix = topics_config()->prefix;
    if (strcmp(prefix, PROGRAM) == 0)
        return must_format(PROGRAM "_%s", display);
    return must_format(PROGRAM "-%08" PRIx32 "_%s", (uint32_t)hash_text(prefix), display);
}

static char *config_topic(const char *platform, const char *device, const char *entity) {
    return must_format("%s/%s/%s/%s/config", topics_config()->discovery_prefix, platform, device,
                       entity);
}

static char *entity_topic(const struct display *display, const struct entity *entity) {
    AUTO_FREE char *device = device_id(display_name(display));
    return config_topic(entity->platform, device, entity->id);
}

static void availability_put(struct buffer *out, const struct display *display, bool with_display) {
    AUTO_FREE char *of_daemon = topic_of_daemon();
    AUTO_FREE char *of_display = topic_of_display(display_name(display), "availability");
    const char *topics[] = {of_daemon, of_display};
    json_begin_array(out, "availability");
    for (size_t i = 0; i < 1U + with_display; i++) {
        json_begin_object(out, NULL);
        json_put_text(out, "topic", topics[i]);
        json_end_object(out);
    }
    json_end_array(out);
    json_put_text(out, "availability_mode", "all");
}

static void identity_put(struct buffer *out, const struct announcement *announcement,
                         const char *entity) {
    const struct display *display = announcement->display;
    const struct capabilities *capabilities = display_capabilities(display);
    AUTO_FREE char *device = device_id(display_name(display));
    /* An entity's id has no `-`, so no two displays can make the same. */
    AUTO_FREE char *unique_id = must_format("%s-%s", device, entity);
    json_put_text(out, "unique_id", unique_id);
    json_begin_object(out, "device");
    json_begin_array(out, "identifiers");
    json_put_text(out, NULL, device);
    json_end_array(out);
    json_put_text(out, "name", display_name(display));
    if (capabilities->manufacturer)
        json_put_text(out, "manufacturer", capabilities->manufacturer);
    json_put_text(out, "model", capabilities->model);
    json_put_text(out, "sw_version", DISPLAYD_VERSION);
    if (announcement->page)
        json_put_text(out, "configuration_url", announcement->page);
    json_end_object(out);
    json_begin_object(out, "origin");
    json_put_text(out, "name", PROGRAM);
    json_put_text(out, "sw_version", DISPLAYD_VERSION);
    json_end_object(out);
}

static void entity_announce(void *context, const struct entity *entity) {
    const struct announcement *announcement = context;
    const struct display *display = announcement->display;
    if (entity->unconfirmed)
        return;
    identity_put(entity->members, announcement, entity->id);
    availability_put(entity->members, display, !entity->outlasts_display);
    json_end_object(entity->members);
    AUTO_FREE char *topic = entity_topic(display, entity);
    outbox_post_retained(topic, entity->members->data);
}

static void entity_withdraw(void *display, const struct entity *entity) {
    AUTO_FREE char *topic = entity_topic(display, entity);
    outbox_post_retained(topic, "");
}

void discovery_announce(const struct display *display) {
    AUTO_FREE char *root = page_link(page_server);
    AUTO_FREE char *page = root ? must_format("%s#%s", root, display_name(display)) : NULL;
    entities_list(display, entity_announce, &(struct announcement){display, page});
}

void discovery_withdraw(const struct display *display) {
    entities_list(display, entity_withdraw, (void *)display);
}

struct listing {
    const struct display *display;
    struct buffer *out;
};

static void entity_list(void *context, const struct entity *entity) {
    const struct listing *listing = context;
    AUTO_FREE char *topic = entity_topic(listing->display, entity);
    buffer_printf(listing->out, "\n%s\n", topic);
}

void discovery_list_topics(const struct display *display, struct buffer *out) {
    entities_list(display, entity_list, &(struct listing){display, out});
}

char *discovery_filter_of_display(const char *display) {
    AUTO_FREE char *device = device_id(display);
    return config_topic("+", device, "+");
}

char *discovery_filter_of_anchors(void) {
    return config_topic(ANCHOR_ENTITY, "+", ANCHOR_ENTITY);
}

bool discovery_is_ours(const struct message *message) {
    AUTO_FREE char *topic = topic_of_daemon();
    AUTO_BUFFER quoted = {0};
    json_put_text(&quoted, NULL, topic);
    return memmem(message->payload, message->length, quoted.data, quoted.length);
}

bool discovery_split(const char *topic, char display[MAX_NAME + 1]) {
    const char *rest = topic_below(topic, topics_config()->discovery_prefix);
    if (!rest || !topic_matches(rest, "+/+/+/config"))
        return false;
    const char *device = strchr(rest, '/') + 1;
    AUTO_FREE char *stem = device_id("");
    if (strncmp(device, stem, strlen(stem)) != 0)
        return false;
    const char *name = device + strlen(stem);
    size_t length = strcspn(name, "/");
    if (length == 0 || length > MAX_NAME)
        return false;
    *(char *)mempcpy(display, name, length) = '\0';
    return true;
}

char *discovery_birth_topic(void) {
    return must_format("%s/status", topics_config()->discovery_prefix);
}

/* A replay is old news, and comes just when everything is sent anyway. */
bool discovery_is_birth(const struct message *message) {
    const char *rest = topic_below(message->topic, topics_config()->discovery_prefix);
    return rest && strcmp(rest, "status") == 0 && message->origin != ORIGIN_REPLAY &&
           message_says(message, ONLINE);
}
