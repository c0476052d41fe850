#include "daemon/mqtt/feed_topics.h"

#include "daemon/feed/feeds.h"
#include "daemon/mqtt/branch.h"
#include "daemon/mqtt/broker/subscriptions.h"

/* A branch judges a message once, however many of its feeds ask. */
struct verdicts {
    const struct message *message;
    struct fact fact;
    size_t count;
    const struct branch *branches[MAX_DISPLAYS];
    bool is_news[MAX_DISPLAYS];
};

void feed_topics_subscribe(void) {
    feeds_begin_replays(subscriptions_want);
}

void feed_topics_settle(void) {
    feeds_end_replays();
}

static bool is_news(void *context, const char *display) {
    struct verdicts *verdicts = context;
    struct branch *branch = branch_find(display);
    if (!branch || verdicts->message->origin == ORIGIN_PLAIN)
        return branch;
    for (size_t i = 0; i < verdicts->count; i++)
        if (verdicts->branches[i] == branch)
            return verdicts->is_news[i];
    if (verdicts->count == 0)
        verdicts->fact = fact_of(verdicts->message, "feeds");
    verdicts->branches[verdicts->count] = branch;
    return verdicts->is_news[verdicts->count++] =
               branch_takes(branch, SOURCE_FEEDS, verdicts->fact, verdicts->message->origin);
}

void feed_topics_receive(const struct message *message) {
    struct verdicts verdicts = {.message = message};
    feeds_receive(&(struct arrival){
        .topic = message->topic,
        .payload = message->payload,
        .length = message->length,
        .is_replay = message->origin == ORIGIN_REPLAY || message->origin == ORIGIN_LATE,
        .is_news = is_news,
        .context = &verdicts,
    });
}
