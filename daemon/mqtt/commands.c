#include "daemon/mqtt/commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/api/api.h"
#include "daemon/base/log.h"
#include "daemon/mqtt/refusals.h"
#include "daemon/mqtt/retained.h"
#include "daemon/mqtt/topics.h"

/* Where a result goes. It may outlive the display and the connection. */
struct sender {
    char display[MAX_NAME + 1];
    char *result_topic;
    char *response_topic; /* or NULL */
    void *correlation;    /* or NULL */
    size_t correlation_length;
};

static struct log_memory refusals;

static char *response_topic_choose(const char *display, const char *wanted,
                                   const char *result_topic) {
    if (!wanted || strcmp(wanted, result_topic) == 0)
        return NULL;
    if (topic_takes_responses(wanted))
        return must_copy_text(wanted);
    log_once(&refusals, LOG_WARNING, display,
             "a response topic is not valid, or is one that displayd or discovery uses; "
             "such a command's result goes only to %s",
             result_topic);
    return NULL;
}

static struct sender *sender_new(const char *display, const struct message *message) {
    struct sender *sender = must_allocate(sizeof *sender);
    snprintf(sender->display, sizeof sender->display, "%s", display);
    sender->result_topic = topic_of_display(display, "result");
    sender->response_topic =
        response_topic_choose(display, message->response_topic, sender->result_topic);
    if (message->correlation) {
        sender->correlation = must_copy(message->correlation, message->correlation_length);
        sender->correlation_length = message->correlation_length;
    }
    return sender;
}

static void on_reply(void *context, const struct reply *reply) {
    struct sender *sender = context;
    struct message result = {
        .topic = sender->result_topic,
        .payload = reply->json,
        .length = reply->length,
        .correlation = sender->correlation,
        .correlation_length = sender->correlation_length,
    };
    if (reply->status == STATUS_ERROR)
        refusals_note(sender->display, reply->message);
    outbox_post_result(&result);
    if (sender->response_topic) {
        result.topic = sender->response_topic;
        outbox_post_result(&result);
    }
    free(sender->result_topic);
    free(sender->response_topic);
    free(sender->correlation);
    free(sender);
}

void commands_receive(const struct message *message) {
    char name[MAX_NAME + 1];
    const char *leaf = topic_split(message->topic, name);
    struct branch *branch = leaf ? branch_find(name) : NULL;
    if (!branch)
        return;
    const char *key = topic_below(leaf, "set");
    if (!key && strcmp(leaf, "set") != 0)
        return;
    enum treatment treatment = retained_judge(branch, message);
    if (treatment == TREAT_IGNORE)
        return;
    struct request request = {
        .key = key,
        .payload = message->payload,
        .length = message->length,
        .state_only = treatment == TREAT_STATE_ONLY,
    };
    api_submit(branch->display, &request, on_reply, sender_new(name, message));
}
