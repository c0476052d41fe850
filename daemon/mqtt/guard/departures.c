#include "daemon/mqtt/guard/departures.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/list.h"
#include "daemon/mqtt/broker/peeks.h"
#include "daemon/mqtt/guard/claim.h"
#include "daemon/mqtt/topics.h"

#define REPLAY_POLL (250 * MSEC)
/* Twice what a guard may take. */
#define ANSWER_TIME (2 * SECOND)

enum { MAX_DEPARTURES = 4 * MAX_DISPLAYS };

struct departure {
    char *display, *claim_topic, *topics;
    gone_fn *gone;
    bool asked, claimed;
    struct timer timer;
    struct list_node node;
};

static struct list departures;
static bool connected;

static struct departure *departure_find(const char *display) {
    LIST_FOR_EACH (struct departure, departure, &departures) {
        if (strcmp(departure->display, display) == 0)
            return departure;
    }
    return NULL;
}

static void departure_free(struct departure *departure) {
    list_remove(&departures, &departure->node);
    timer_stop(&departure->timer);
    peek_stop(departure->claim_topic);
    free(departure->display);
    free(departure->claim_topic);
    free(departure->topics);
    free(departure);
}

/* Also of a known owner, who then publishes its topics again where ours have replaced them. */
static void question_post(struct departure *departure) {
    struct claim question = claim_new();
    question.asks = true;
    claim_post(departure->claim_topic, &question);
    departure->asked = true;
    timer_after(&departure->timer, ANSWER_TIME);
}

static void on_timer(void *context) {
    struct departure *departure = context;
    if (peek_is_replaying(departure->claim_topic)) {
        timer_after(&departure->timer, REPLAY_POLL);
    } else if (!departure->asked) {
        question_post(departure);
    } else {
        if (!departure->claimed)
            departure->gone(departure->display, departure->topics);
        departure_free(departure);
    }
}

static void departure_begin(struct departure *departure) {
    departure->asked = false;
    peek_start(departure->claim_topic, PEEK_LASTING);
    timer_after(&departure->timer, REPLAY_TIME);
}

void departures_check(const char *display, const char *topics, gone_fn *gone) {
    if (departure_find(display) || departures.count >= MAX_DEPARTURES)
        return;
    struct departure *departure = must_allocate(sizeof *departure);
    departure->display = must_copy_text(display);
    departure->claim_topic = topic_of_display(display, CLAIM_LEAF);
    departure->topics = must_copy_text(topics);
    departure->gone = gone;
    timer_init(&departure->timer, on_timer, departure);
    list_append(&departures, &departure->node, departure);
    if (connected)
        departure_begin(departure);
}

void departures_cancel(const char *display) {
    struct departure *departure = departure_find(display);
    if (departure)
        departure_free(departure);
}

void departures_receive(const struct message *message) {
    char display[MAX_NAME + 1];
    struct claim claim;
    struct departure *departure =
        topic_split(message->topic, display) ? departure_find(display) : NULL;
    if (!departure || !connected || strcmp(message->topic, departure->claim_topic) != 0 ||
        !claim_read(message, &claim))
        return;
    if (claim.asks && claim_is_of_this_run(&claim) && departure->asked)
        timer_after(&departure->timer, ANSWER_TIME);
    if (!claim.asks && !claim_is_of_this_run(&claim))
        departure->claimed |= departure->asked || !claim_is_of_this_installation(&claim);
}

void departures_resume(void) {
    connected = true;
    LIST_FOR_EACH (struct departure, departure, &departures) {
        departure_begin(departure);
    }
}

void departures_suspend(void) {
    connected = false;
    LIST_FOR_EACH (struct departure, departure, &departures) {
        timer_stop(&departure->timer);
    }
}

void departures_stop(void) {
    connected = false;
    LIST_FOR_EACH (struct departure, departure, &departures) {
        departure_free(departure);
    }
}
