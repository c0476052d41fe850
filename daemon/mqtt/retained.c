#include "daemon/mqtt/retained.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/api/command_json.h"
#include "daemon/mqtt/broker/connection.h"
#include "daemon/mqtt/broker/subscriber.h"
#include "daemon/mqtt/broker/subscriptions.h"
#include "daemon/mqtt/topics.h"

/* Long enough for the command to reach the wire first. */
#define SURVEY_DELAY (100 * MSEC)
#define SURVEY_INTERVAL SECOND

struct key_topics {
    char *topics[MAX_COMMAND_KEYS + SWITCH_GROUPS * MAX_SWITCHES];
    size_t count;
};

/* All of `set/...` that a display is known to take. */
static void key_topics_list(struct key_topics *list, const struct branch *branch) {
    const char *keys[MAX_COMMAND_KEYS];
    command_list_keys(branch->display, keys);
    for (const char **key = keys; *key; key++)
        list->topics[list->count++] = topic_of_display(branch->name, "set/%s", *key);
    for (int group = 0; group < SWITCH_GROUPS; group++) {
        const struct switch_names *names = &display_capabilities(branch->display)->switches[group];
        for (unsigned i = 0; i < names->count; i++)
            list->topics[list->count++] = topic_of_display(
                branch->name, "set/%s/%s", switch_group_names[group], names->names[i]);
    }
}

static void key_topics_free(struct key_topics *list) {
    for (size_t i = 0; i < list->count; i++)
        free(list->topics[i]);
}

/* Some brokers replay nothing for a wildcard, and some take none. So keys are also named. */
void retained_subscribe(struct branch *branch) {
    bool replay = branch->stage == STAGE_NEW;
    bool wildcards = session_limits(connection_session())->wildcards;
    AUTO_FREE char *commands = topic_of_display(branch->name, "set");
    AUTO_FREE char *keys = topic_of_display(branch->name, "set/+/#");
    CLEANUP(key_topics_free) struct key_topics named = {0};
    if (replay || !wildcards)
        key_topics_list(&named, branch);
    subscriptions_want(commands, replay);
    if (wildcards) {
        subscriptions_want(keys, replay);
        subscriber_fetch_all(named.topics, named.count);
    }
    for (size_t i = 0; !wildcards && i < named.count; i++)
        subscriptions_want(named.topics[i], replay);
}

void retained_disconnect(struct branch *branch) {
    timer_stop(&branch->survey.timer);
    subscriber_forget(branch);
    memset(&branch->survey, 0, sizeof branch->survey);
}

static void on_survey(void *context);

static void survey_schedule(struct branch *branch) {
    branch->survey.due = true;
    if (branch->survey.answering || timer_is_running(&branch->survey.timer))
        return;
    timer_init(&branch->survey.timer, on_survey, branch);
    timer_at(&branch->survey.timer, MAX(clock_now() + SURVEY_DELAY, branch->survey.not_before));
}

static void on_surveyed(void *context) {
    struct branch *branch = context;
    branch->survey.answering = false;
    recall_end_doubts(&branch->recalls[SOURCE_COMMANDS], branch->survey.stamp);
    if (branch->survey.due)
        survey_schedule(branch);
}

static void leaf_survey(const struct branch *branch, const char *leaf) {
    AUTO_FREE char *filter = topic_of_display(branch->name, "%s", leaf);
    const char *subscription = subscriptions_overlapping(filter);
    if (subscription)
        subscriber_fetch(subscription, NULL);
}

/* The stamp goes first, so that the broker has it once the doubts have ended. */
static void on_survey(void *context) {
    struct branch *branch = context;
    branch->survey.not_before = clock_now() + SURVEY_INTERVAL;
    if (branch->stage != STAGE_SETTLED) {
        survey_schedule(branch);
        return;
    }
    uint64_t stamp = recall_stamp(&branch->recalls[SOURCE_COMMANDS]);
    if (stamp != branch->survey.stamp)
        guard_claim(&branch->guard);
    branch->survey.stamp = stamp;
    branch->survey.begun = branch->survey.answering = true;
    branch->survey.due = false;
    outbox_flush();
    leaf_survey(branch, "set");
    leaf_survey(branch, "set/+/#");
    subscriber_then(on_surveyed, branch);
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

static enum treatment live_judge(struct branch *branch, const struct message *message) {
    bool has_retained = recall_assume(&branch->recalls[SOURCE_COMMANDS], fact_of(message, NULL));
    survey_schedule(branch);
    return message->length > 0 || empty_is_meant(message->topic, has_retained) ? TREAT_IN_FULL
                                                                               : TREAT_IGNORE;
}

enum treatment retained_judge(struct branch *branch, const struct message *message) {
    if (message->origin == ORIGIN_PLAIN)
        return TREAT_IN_FULL;
    if (message->origin == ORIGIN_LIVE)
        return live_judge(branch, message);
    struct fact fact = fact_of(message, NULL);
    if (branch->survey.begun) {
        recall_correct(&branch->recalls[SOURCE_COMMANDS], fact);
        return TREAT_IGNORE;
    }
    if (!branch_takes(branch, SOURCE_COMMANDS, fact, message->origin) || message->length == 0)
        return TREAT_IGNORE;
    return message->origin == ORIGIN_REPLAY ? TREAT_STATE_ONLY : TREAT_IN_FULL;
}
