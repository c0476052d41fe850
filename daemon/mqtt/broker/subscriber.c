#include "daemon/mqtt/broker/subscriber.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/list.h"
#include "daemon/mqtt/broker/connection.h"
#include "daemon/mqtt/broker/filters.h"

/* Some brokers take no more in one packet, and announce no such limit. */
enum { FILTERS_PER_PACKET = 8 };

/* The most bytes that a SUBSCRIBE adds to its filters, and to each of them. */
enum { PACKET_OVERHEAD = 8, FILTER_OVERHEAD = 3 };

struct hold {
    char *filter;
    uint64_t hash;
    unsigned count;
    struct list_node node;
};

/* A SUBSCRIBE that waits for its answer, or a callback that waits for those before it. */
struct question {
    int packet_id;
    char *filters[FILTERS_PER_PACKET];
    size_t count;
    bool fetches;
    answered_fn *answered;
    callback_fn *then;
    void *context;
    struct list_node node;
};

static struct list holds, questions;

static struct hold *hold_find(const char *filter) {
    uint64_t hash = hash_text(filter);
    LIST_FOR_EACH (struct hold, hold, &holds) {
        if (hold->hash == hash && strcmp(hold->filter, filter) == 0)
            return hold;
    }
    return NULL;
}

static void hold_free(struct hold *hold) {
    list_remove(&holds, &hold->node);
    free(hold->filter);
    free(hold);
}

static struct question *question_new(void) {
    struct question *question = must_allocate(sizeof *question);
    list_append(&questions, &question->node, question);
    return question;
}

static void question_free(struct question *question) {
    list_remove(&questions, &question->node);
    for (size_t i = 0; i < question->count; i++)
        free(question->filters[i]);
    free(question);
}

static void question_send(struct question *question) {
    question->packet_id =
        session_subscribe(connection_session(), question->filters, question->count);
}

static void question_ask(const char *filter, bool fetches, answered_fn *answered) {
    struct question *question = question_new();
    question->filters[question->count++] = must_copy_text(filter);
    question->fetches = fetches;
    question->answered = answered;
    question_send(question);
}

static bool question_has_room(const struct question *question, const char *filter) {
    size_t size = PACKET_OVERHEAD + FILTER_OVERHEAD + strlen(filter);
    for (size_t i = 0; i < question->count; i++)
        size += FILTER_OVERHEAD + strlen(question->filters[i]);
    return question->count < FILTERS_PER_PACKET &&
           size <= session_limits(connection_session())->packet_size;
}

bool subscriber_can(const char *filter) {
    const struct limits *limits = session_limits(connection_session());
    return mosquitto_sub_topic_check(filter) == MOSQ_ERR_SUCCESS &&
           mosquitto_validate_utf8(filter, strlen(filter)) == MOSQ_ERR_SUCCESS &&
           (limits->wildcards || !filter_has_wildcard(filter)) &&
           (limits->sharing || strncmp(filter, "$share/", strlen("$share/")) != 0) &&
           question_has_room(&(struct question){0}, filter);
}

void subscriber_hold(const char *filter, answered_fn *answered) {
    struct hold *hold = hold_find(filter);
    if (!hold) {
        hold = must_allocate(sizeof *hold);
        *hold = (struct hold){.filter = must_copy_text(filter), .hash = hash_text(filter)};
        list_append(&holds, &hold->node, hold);
    }
    hold->count++;
    question_ask(filter, false, answered);
}

void subscriber_release(const char *filter) {
    struct hold *hold = hold_find(filter);
    if (!hold || --hold->count > 0)
        return;
    session_unsubscribe(connection_session(), &hold->filter, 1);
    hold_free(hold);
}

void subscriber_fetch(const char *filter, answered_fn *answered) {
    question_ask(filter, true, answered);
}

void subscriber_fetch_all(char *const *filters, size_t count) {
    struct question *question = NULL;
    for (size_t i = 0; i < count; i++) {
        if (!subscriber_can(filters[i]))
            continue;
        if (!question || !question_has_room(question, filters[i])) {
            if (question)
                question_send(question);
            question = question_new();
            question->fetches = true;
        }
        question->filters[question->count++] = must_copy_text(filters[i]);
    }
    if (question)
        question_send(question);
}

static void callbacks_run(void) {
    for (struct question *first; (first = list_item(questions.first)) && first->then;) {
        callback_fn *then = first->then;
        void *context = first->context;
        question_free(first);
        then(context);
    }
}

void subscriber_then(callback_fn *callback, void *context) {
    struct question *question = question_new();
    question->then = callback;
    question->context = context;
    callbacks_run();
}

void subscriber_forget(const void *context) {
    LIST_FOR_EACH (struct question, question, &questions) {
        if (question->then && question->context == context)
            question_free(question);
    }
}

static void fetch_end(const struct question *question) {
    char *unheld[FILTERS_PER_PACKET];
    size_t count = 0;
    for (size_t i = 0; i < question->count; i++)
        if (!hold_find(question->filters[i]))
            unheld[count++] = question->filters[i];
    if (count > 0)
        session_unsubscribe(connection_session(), unheld, count);
}

static struct question *question_find(int packet_id) {
    LIST_FOR_EACH (struct question, question, &questions) {
        if (question->packet_id == packet_id && !question->then)
            return question;
    }
    return NULL;
}

void subscriber_acknowledge(int packet_id, bool granted) {
    struct question *question = question_find(packet_id);
    if (!question)
        return;
    if (question->fetches)
        fetch_end(question);
    if (question->answered)
        question->answered(question->filters[0], granted);
    question_free(question);
    callbacks_run();
}

void subscriber_disconnect(void) {
    LIST_FOR_EACH (struct hold, hold, &holds) {
        hold_free(hold);
    }
    LIST_FOR_EACH (struct question, question, &questions) {
        question_free(question);
    }
}
