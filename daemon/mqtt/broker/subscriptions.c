#include "daemon/mqtt/broker/subscriptions.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/list.h"
#include "daemon/base/log.h"
#include "daemon/mqtt/broker/filters.h"
#include "daemon/mqtt/broker/subscriber.h"

struct entry {
    char *filter;
    bool replay;
    struct list_node node;
};

/* Of entries: what is asked for, what the broker has, and what it will not have. */
static struct list wanted, subscribed, refused;
static struct log_memory faults;

static void entry_add(struct list *list, const char *filter, bool replay) {
    struct entry *entry = must_allocate(sizeof *entry);
    *entry = (struct entry){.filter = must_copy_text(filter), .replay = replay};
    list_append(list, &entry->node, entry);
}

static void entry_free(struct list *list, struct entry *entry) {
    list_remove(list, &entry->node);
    free(entry->filter);
    free(entry);
}

static void entries_free(struct list *list) {
    LIST_FOR_EACH (struct entry, entry, list) {
        entry_free(list, entry);
    }
}

static struct entry *entry_find(const struct list *list, const char *filter) {
    LIST_FOR_EACH (struct entry, entry, list) {
        if (strcmp(entry->filter, filter) == 0)
            return entry;
    }
    return NULL;
}

/* Where the broker refuses the cover, a message twice is better than none. */
static void cover_add(struct list *cover, const char *filter, bool replay) {
    LIST_FOR_EACH (struct entry, entry, cover) {
        if (!filters_overlap(entry->filter, filter))
            continue;
        AUTO_FREE char *merged = filters_merge(entry->filter, filter);
        if (entry_find(&refused, merged))
            continue;
        replay |= entry->replay;
        entry_free(cover, entry);
        cover_add(cover, merged, replay);
        return;
    }
    entry_add(cover, filter, replay);
}

static void on_answer(const char *filter, bool granted) {
    if (granted)
        return;
    if (entry_find(&wanted, filter))
        log_once(&faults, LOG_WARNING, NULL,
                 "the MQTT broker refuses a subscription to %s; allow it in the broker's ACL",
                 filter);
    entry_add(&refused, filter, false);
    subscriptions_commit();
}

void subscriptions_begin(void) {
    entries_free(&wanted);
    entries_free(&refused);
}

void subscriptions_want(const char *filter, bool replay) {
    if (subscriber_can(filter))
        entry_add(&wanted, filter, replay || subscribed.count == 0);
    else
        log_once(&faults, LOG_WARNING, NULL,
                 "cannot subscribe to %s: the MQTT broker takes no such filter; name one topic",
                 filter);
}

static void entry_subscribe(struct entry *next) {
    const struct entry *last = entry_find(&subscribed, next->filter);
    if (!last)
        subscriber_hold(next->filter, on_answer);
    else if (next->replay && !last->replay)
        subscriber_fetch(next->filter, NULL);
    next->replay |= !last || last->replay;
}

static void cover_plan(struct list *cover) {
    LIST_FOR_EACH (const struct entry, want, &wanted) {
        if (!entry_find(&refused, want->filter))
            cover_add(cover, want->filter, want->replay);
    }
}

void subscriptions_fetch_covered(void) {
    struct list cover = {0};
    cover_plan(&cover);
    LIST_FOR_EACH (const struct entry, want, &wanted) {
        if (want->replay && !filter_has_wildcard(want->filter) && !entry_find(&cover, want->filter))
            subscriber_fetch(want->filter, NULL);
    }
    entries_free(&cover);
}

/* The new ones come before the old ones go, so that nothing is lost in between. */
void subscriptions_commit(void) {
    struct list cover = {0};
    cover_plan(&cover);
    LIST_FOR_EACH (struct entry, next, &cover) {
        entry_subscribe(next);
    }
    LIST_FOR_EACH (const struct entry, last, &subscribed) {
        if (!entry_find(&cover, last->filter))
            subscriber_release(last->filter);
    }
    entries_free(&subscribed);
    subscribed = cover;
}

static bool entries_replay(const struct list *list, const char *topic) {
    LIST_FOR_EACH (const struct entry, entry, list) {
        if (entry->replay && filters_overlap(entry->filter, topic))
            return true;
    }
    return false;
}

bool subscriptions_are_replaying(const char *topic) {
    return entries_replay(&wanted, topic) || entries_replay(&subscribed, topic);
}

void subscriptions_settle(void) {
    LIST_FOR_EACH (struct entry, entry, &wanted) {
        entry->replay = false;
    }
    LIST_FOR_EACH (struct entry, entry, &subscribed) {
        entry->replay = false;
    }
}

const char *subscriptions_overlapping(const char *filter) {
    LIST_FOR_EACH (const struct entry, entry, &subscribed) {
        if (filters_overlap(entry->filter, filter))
            return entry->filter;
    }
    return NULL;
}

void subscriptions_disconnect(void) {
    entries_free(&wanted);
    entries_free(&subscribed);
    entries_free(&refused);
}
