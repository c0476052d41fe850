#include "daemon/feed/feeds.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/api/api.h"
#include "daemon/base/encoding.h"
#include "daemon/display/events.h"
#include "daemon/display/fleet.h"
#include "daemon/feed/address.h"
#include "daemon/feed/index.h"
#include "daemon/feed/levels.h"
#include "daemon/feed/outlet.h"
#include "daemon/store/store.h"

/* The service's sandbox has no netlink, through which the kernel would tell of a change. */
#define ADDRESS_INTERVAL (2 * SECOND)

struct running_feed {
    struct feed feed;
    struct outlet *outlets; /* one for each of its displays */
    size_t outlet_count;
};

static void on_resume(void *context);
static void on_address_check(void *context);
static void on_standing_check(void *context);
static void on_event(void *context, const struct event *event);

static struct {
    struct running_feed *all;
    size_t count;
    struct outlet *outlets; /* of all, feed by feed */
    size_t outlet_count;
    struct index index;
    struct surroundings surroundings;
    char *address;
    bool observing;
} feeds;

static struct timer resume_timer = {.callback = on_resume};
static struct timer address_timer = {.callback = on_address_check};
static struct timer standing_timer = {.callback = on_standing_check};
static struct observer observer = {.notify = on_event};

bool feeds_check(struct config *config, struct problem *problem) {
    for (size_t i = 0; i < config->feed_count; i++) {
        CLEANUP(feed_clear) struct feed feed = {0};
        if (!feed_compile(&feed, &config->feeds[i], &config->warnings, problem))
            return false;
    }
    return true;
}

/* Returns whether it has changed. */
static bool address_update(void) {
    char *address = address_find();
    bool changed = hash_text(address) != hash_text(feeds.address);
    free(feeds.address);
    feeds.surroundings.address = feeds.address = address;
    timer_after(&address_timer, ADDRESS_INTERVAL);
    return changed;
}

static void on_address_check(void *context) {
    (void)context;
    if (!address_update())
        return;
    for (size_t i = 0; i < feeds.outlet_count; i++)
        if (feed_uses(feeds.outlets[i].setting.feed, BUILT_IN_ADDRESS))
            outlet_refresh(&feeds.outlets[i]);
}

/* A screen without a topic comes back after it was removed, or once there is room for it. */
static void on_standing_check(void *context) {
    (void)context;
    for (size_t i = 0; i < feeds.outlet_count; i++) {
        struct view *view = list_item(feeds.outlets[i].views.first);
        if (view && view->setting->feed->config->topic_count == 0 && !view_exists(view))
            view_refresh(view);
    }
}

static void on_event(void *context, const struct event *event) {
    (void)context;
    if (event->kind == EVENT_WANTED && !timer_is_running(&standing_timer))
        timer_after(&standing_timer, SECOND);
}

static void display_resume(const struct display *display) {
    struct list outlets = {0};
    for (size_t i = 0; i < feeds.outlet_count; i++)
        if (strcmp(feeds.outlets[i].setting.display, display_name(display)) == 0)
            list_append(&outlets, &feeds.outlets[i].node, &feeds.outlets[i]);
    LIST_FOR_EACH (struct outlet, outlet, &outlets)
        outlet_resume(outlet);
    outlets_tidy(&outlets, display);
    LIST_FOR_EACH (struct outlet, outlet, &outlets)
        outlet_refresh(outlet);
}

static void on_resume(void *context) {
    (void)context;
    timer_stop(&resume_timer);
    for (size_t i = 0; i < fleet_count(); i++)
        display_resume(fleet_at(i));
}

static void resume_soon(void *context) {
    (void)context;
    timer_soon(&resume_timer);
}

static void feed_start(struct running_feed *running, const struct feed_config *config) {
    struct problem ignored;
    feed_compile(&running->feed, config, NULL, &ignored);
    running->outlets = feeds.outlets + feeds.outlet_count;
    running->outlet_count = config->display_count;
    feeds.outlet_count += config->display_count;
    for (size_t i = 0; i < config->display_count; i++)
        running->outlets[i].setting =
            (struct view_setting){.feed = &running->feed, config->displays[i], &feeds.surroundings};
    if (feed_uses(&running->feed, BUILT_IN_ADDRESS) && !timer_is_running(&address_timer))
        address_update();
    if (config->topic_count == 0 && !feeds.observing) {
        feeds.observing = true;
        events_listen(&observer);
    }
}

static void feeds_stop(void) {
    for (size_t i = 0; i < feeds.outlet_count; i++)
        outlet_clear(&feeds.outlets[i]);
    for (size_t i = 0; i < feeds.count; i++)
        feed_clear(&feeds.all[i].feed);
    if (feeds.observing)
        events_ignore(&observer);
    timer_stop(&resume_timer);
    timer_stop(&address_timer);
    timer_stop(&standing_timer);
    index_clear(&feeds.index);
    free(feeds.all);
    free(feeds.outlets);
    free(feeds.address);
    memset(&feeds, 0, sizeof feeds);
}

void feeds_configure(const struct config *config) {
    feeds_stop();
    store_on_merge(config ? resume_soon : NULL, NULL);
    if (!config)
        return;
    feeds.count = config->feed_count;
    feeds.all = must_allocate(feeds.count * sizeof *feeds.all);
    size_t outlet_count = 0;
    for (size_t i = 0; i < feeds.count; i++)
        outlet_count += config->feeds[i].display_count;
    feeds.outlets = must_allocate(outlet_count * sizeof *feeds.outlets);
    feeds.index = index_build(config);
    feeds.surroundings.node = config->node;
    for (size_t i = 0; i < feeds.count; i++)
        feed_start(&feeds.all[i], &config->feeds[i]);
    resume_soon(NULL);
}

static bool feed_awaits_replays(const struct running_feed *running) {
    for (size_t i = 0; i < running->outlet_count; i++)
        if (running->outlets[i].awaits_replays)
            return true;
    return false;
}

void feeds_begin_replays(void (*subscribe)(const char *filter, bool replay)) {
    for (size_t i = 0; i < feeds.outlet_count; i++)
        feeds.outlets[i].awaits_replays = !outlet_has_shown(&feeds.outlets[i]);
    for (size_t i = 0; i < feeds.index.count; i++) {
        const struct index_entry *entry = &feeds.index.entries[i];
        bool replay = false;
        for (size_t follower = 0; follower < entry->feed_count; follower++)
            replay |= feed_awaits_replays(&feeds.all[entry->feeds[follower]]);
        subscribe(entry->filter, replay);
    }
}

void feeds_end_replays(void) {
    for (size_t i = 0; i < feeds.outlet_count; i++)
        feeds.outlets[i].awaits_replays = false;
}

static void fault_log(struct running_feed *running, int topic_index, const char *fault) {
    for (size_t i = 0; i < running->outlet_count; i++)
        view_log_fault(&running->outlets[i].setting, topic_index, fault);
}

static bool findings_fit(const struct finding *findings, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (findings[i].text && utf8_count(findings[i].text) > MAX_TEXT)
            return false;
    return true;
}

/* Whether the message has something for the screen. `payload` is empty if it is too large. */
static bool topic_read(struct running_feed *running, int topic_index, const struct arrival *arrival,
                       const struct payload *payload, struct finding *findings) {
    struct feed *feed = &running->feed;
    if (!payload->text) {
        fault_log(running, topic_index, "it is larger than 64 KiB");
    } else if (arrival->length == 0 && feed->config->per_topic) {
        for (size_t i = 0; i < running->outlet_count; i++)
            outlet_drop(&running->outlets[i], arrival, topic_index);
    } else if (feed_read(feed, topic_index, arrival->topic, payload, findings)) {
        if (findings_fit(findings, feed->shown_count))
            return true;
        fault_log(running, topic_index, "a field has more than 1024 characters");
    }
    return false;
}

static void feed_receive(struct running_feed *running, const struct arrival *arrival,
                         const struct payload *payload) {
    const struct feed_config *config = running->feed.config;
    size_t field_count = running->feed.shown_count, count = 0;
    AUTO_FREE struct finding *all = must_allocate(config->topic_count * field_count * sizeof *all);
    struct hearing hearings[MAX_FEED_TOPICS];
    for (int i = 0; i < (int)config->topic_count; i++) {
        struct finding *findings = all + count * field_count;
        if (levels_match(config->topics[i], arrival->topic, NULL) &&
            topic_read(running, i, arrival, payload, findings))
            hearings[count++] = (struct hearing){i, arrival->topic, findings};
    }
    for (size_t i = 0; count > 0 && i < running->outlet_count; i++)
        outlet_receive(&running->outlets[i], arrival, hearings, count);
}

void feeds_receive(const struct arrival *arrival) {
    size_t count;
    AUTO_FREE size_t *followers = index_find(&feeds.index, arrival->topic, &count);
    if (count == 0)
        return;
    if (timer_is_running(&resume_timer))
        on_resume(NULL);
    AUTO_PAYLOAD payload = arrival->length <= MAX_PAYLOAD
                               ? payload_read(arrival->payload, arrival->length)
                               : (struct payload){0};
    for (size_t i = 0; i < count; i++)
        feed_receive(&feeds.all[followers[i]], arrival, &payload);
}
