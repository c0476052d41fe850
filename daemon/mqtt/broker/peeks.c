#include "daemon/mqtt/broker/peeks.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/list.h"
#include "daemon/mqtt/broker/connection.h"
#include "daemon/mqtt/broker/filters.h"
#include "daemon/mqtt/broker/subscriptions.h"

struct peek {
    char *filter;
    enum peek_span span;
    bool held, replaying;
    struct timer replayed;
    struct list_node node;
};

static struct list peeks;

static struct peek *peek_find(const char *filter) {
    LIST_FOR_EACH (struct peek, peek, &peeks) {
        if (strcmp(peek->filter, filter) == 0)
            return peek;
    }
    return NULL;
}

static void peek_release(struct peek *peek) {
    if (peek->held)
        subscriber_release(peek->filter);
    peek->held = false;
}

static void peek_free(struct peek *peek) {
    list_remove(&peeks, &peek->node);
    timer_stop(&peek->replayed);
    free(peek->filter);
    free(peek);
}

static void on_replayed(void *context) {
    struct peek *peek = context;
    peek->replaying = false;
    if (peek->span == PEEK_LASTING)
        return;
    peek_release(peek);
    peek_free(peek);
}

static void on_answer(const char *filter, bool granted) {
    (void)granted;
    struct peek *peek = peek_find(filter);
    if (peek)
        timer_after(&peek->replayed, REPLAY_TIME);
}

static void peek_ask(struct peek *peek) {
    peek->replaying = true;
    timer_stop(&peek->replayed);
    if (peek->held || subscriptions_overlapping(peek->filter)) {
        subscriber_fetch(peek->filter, on_answer);
        return;
    }
    peek->held = true;
    subscriber_hold(peek->filter, on_answer);
}

bool peek_start(const char *filter, enum peek_span span) {
    if (!connection_session() || !subscriber_can(filter))
        return false;
    struct peek *peek = peek_find(filter);
    if (!peek) {
        peek = must_allocate(sizeof *peek);
        peek->filter = must_copy_text(filter);
        timer_init(&peek->replayed, on_replayed, peek);
        list_append(&peeks, &peek->node, peek);
    }
    peek->span = span;
    peek_ask(peek);
    return true;
}

void peek_stop(const char *filter) {
    struct peek *peek = peek_find(filter);
    if (!peek)
        return;
    peek_release(peek);
    peek_free(peek);
}

bool peek_is_replaying(const char *filter) {
    const struct peek *peek = peek_find(filter);
    return peek && peek->replaying;
}

bool peeks_are_replaying(const char *topic) {
    LIST_FOR_EACH (const struct peek, peek, &peeks) {
        if (peek->replaying && filters_overlap(peek->filter, topic))
            return true;
    }
    return false;
}

void peeks_review(void) {
    LIST_FOR_EACH (struct peek, peek, &peeks) {
        if (subscriptions_overlapping(peek->filter))
            peek_release(peek);
        else if (!peek->held && peek->span == PEEK_LASTING)
            peek_ask(peek);
    }
}

void peeks_disconnect(void) {
    LIST_FOR_EACH (struct peek, peek, &peeks) {
        peek_free(peek);
    }
}
