#include "daemon/mqtt/retained.h"

#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/mqtt/broker/subscriptions.h"
#include "daemon/mqtt/topics.h"
#include "daemon/store/ledger.h"

/* Long enough for the first replay to be over, and for the command to reach the wire first. */
#define SURVEY_DELAY (100 * MSEC)
#define SURVEY_INTERVAL SECOND

/* The ledger's keys below this hold commands in doubt. All others are hashes. */
enum { MAX_DOUBTS = 16 };

static struct ledger_entry entry_of(const struct message *message) {
    uint64_t topic = hash_text(message->topic);
    return (struct ledger_entry){topic, topic ^ hash_bytes(message->payload, message->length)};
}

static bool entry_is_applied(const struct branch *branch, struct ledger_entry entry) {
    size_t count;
    const struct ledger_entry *entries = ledger_entries(branch->name, &count);
    for (size_t i = 0; i < count; i++)
        if (entries[i].value == entry.value)
            return true;
    return false;
}

static void survey_schedule(struct branch *branch) {
    if (!branch->survey.answering && !timer_is_running(&branch->survey.timer))
        timer_at(&branch->survey.timer, MAX(clock_now() + SURVEY_DELAY, branch->survey.not_before));
}

static void doubt_add(struct branch *branch, uint64_t value) {
    ledger_put(branch->name, branch->survey.doubts++ % MAX_DOUBTS, value);
    survey_schedule(branch);
}

/* Every command that came before this answer is covered by the replays that come with it. */
static void on_surveyed(const char *filter) {
    char name[MAX_NAME + 1];
    struct branch *branch = topic_split(filter, name) ? branch_find(name) : NULL;
    if (!branch || !branch->survey.answering)
        return;
    branch->survey.answering = false;
    branch->survey.doubts = 0;
    for (unsigned i = 0; i < MAX_DOUBTS; i++)
        ledger_put(name, i, 0);
}

static void leaf_subscribe(const struct branch *branch, const char *leaf, enum purpose purpose,
                           subscribed_fn *subscribed) {
    AUTO_FREE char *filter = topic_of_display(branch->name, "%s", leaf);
    subscriptions_add(filter, purpose, subscribed);
}

static void on_survey(void *context) {
    struct branch *branch = context;
    branch->survey.begun = true;
    branch->survey.answering = true;
    branch->survey.not_before = clock_now() + SURVEY_INTERVAL;
    leaf_subscribe(branch, "set/#", PURPOSE_COMMANDS, on_surveyed);
}

void retained_subscribe(struct branch *branch) {
    timer_stop(&branch->survey.timer);
    timer_init(&branch->survey.timer, on_survey, branch);
    branch->survey.begun = false;
    branch->survey.answering = false;
    leaf_subscribe(branch, "set/#", PURPOSE_COMMANDS, NULL);
    if (!subscriptions_are_labelled())
        return;
    /* The same topics under other filters, since an equal one would replace the first. */
    leaf_subscribe(branch, "set", PURPOSE_REPLAY, NULL);
    leaf_subscribe(branch, "set/+/#", PURPOSE_REPLAY, NULL);
}

void retained_unsubscribe(const struct branch *branch) {
    AUTO_FREE char *filter = topic_of_display(branch->name, "set/#");
    subscriptions_remove(filter, PURPOSE_COMMANDS);
}

static enum treatment replay_judge(const struct branch *branch, const struct message *message) {
    if (message->length == 0)
        return TREAT_IGNORE;
    struct ledger_entry entry = entry_of(message);
    bool applied = branch->survey.begun || entry_is_applied(branch, entry);
    ledger_put(branch->name, entry.key, entry.value);
    return applied ? TREAT_IGNORE : TREAT_STATE_ONLY;
}

static enum treatment labelled_judge(const struct branch *branch, const struct message *message) {
    if (!(message->purposes & PURPOSE_COMMANDS))
        return message->retain ? replay_judge(branch, message) : TREAT_IGNORE;
    if (!message->retain)
        return TREAT_IN_FULL;
    struct ledger_entry entry = entry_of(message);
    bool clears = message->length == 0;
    ledger_put(branch->name, entry.key, clears ? 0 : entry.value);
    return clears ? TREAT_IGNORE : TREAT_IN_FULL;
}

/* Empty text blanks a line, and must go on doing so beside a retained command. */
static bool empty_is_meant(const char *topic, bool has_retained) {
    char name[MAX_NAME + 1];
    const char *key = topic_below(topic_split(topic, name), "set");
    if (!key)
        return false;
    return !has_retained || strcasecmp(key, "text") == 0 ||
           strncasecmp(key, "line", strlen("line")) == 0;
}

static enum treatment unlabelled_judge(struct branch *branch, const struct message *message) {
    if (message->retain)
        return replay_judge(branch, message);
    struct ledger_entry entry = entry_of(message);
    if (message->length > 0) {
        doubt_add(branch, entry.value);
        return TREAT_IN_FULL;
    }
    /* This may have cleared the topic, which the survey will tell. */
    uint64_t retained = ledger_get(branch->name, entry.key);
    if (retained) {
        ledger_put(branch->name, entry.key, 0);
        doubt_add(branch, retained);
    }
    return empty_is_meant(message->topic, retained) ? TREAT_IN_FULL : TREAT_IGNORE;
}

enum treatment retained_judge(struct branch *branch, const struct message *message) {
    return subscriptions_are_labelled() ? labelled_judge(branch, message)
                                        : unlabelled_judge(branch, message);
}
