#include "daemon/mqtt/sweep.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/mqtt/broker/peeks.h"
#include "daemon/mqtt/guard/departures.h"
#include "daemon/mqtt/home_assistant/discovery.h"
#include "daemon/mqtt/publisher.h"
#include "daemon/mqtt/topics.h"

/* Only names that have left can add up, so only they are turned away. */
enum { MAX_REQUESTS = 4 * MAX_DISPLAYS };

struct sweep_request {
    char *display;
    /* What it had published, a topic a line, for a broker that replays nothing for a wildcard. */
    struct buffer topics;
    struct list_node node;
};

static void on_step(void *context);
static void on_unheard(void *context);

static struct {
    struct list requests;
    struct chore step;
    bool started;
    bool waiting; /* for the broker to answer the last step */
    struct echo echo;

    /* The entity topics of the display that was looked at last; a replay comes all in a row. */
    const struct branch *listed;
    struct buffer topics;
} sweep = {.step.run = on_step, .echo = {.repeat = on_unheard, .is_discovery = true}};

static void request_free(struct sweep_request *request) {
    list_remove(&sweep.requests, &request->node);
    buffer_free(&request->topics);
    free(request->display);
    free(request);
}

static bool entity_is_wanted(const struct branch *branch, const char *topic) {
    if (!branch || !topics_config()->discovery)
        return false;
    if (sweep.listed != branch) {
        buffer_drop(&sweep.topics, sweep.topics.length);
        discovery_list_topics(branch->display, &sweep.topics);
        sweep.listed = branch;
    }
    AUTO_FREE char *line = must_format("\n%s\n", topic);
    return strstr(buffer_text(&sweep.topics), line);
}

/* NULL for any other topic. */
static const char *sensor_of(const char *topic, char display[MAX_NAME + 1]) {
    const char *leaf = topic_split(topic, display);
    return leaf ? topic_below(leaf, "sensor") : NULL;
}

static void topic_sweep(const struct branch *branch, const char *topic) {
    char display[MAX_NAME + 1];
    const char *sensor = sensor_of(topic, display);
    if (!(sensor ? branch && publisher_has_sensor(branch, sensor)
                 : entity_is_wanted(branch, topic)))
        outbox_post_retained(topic, "");
}

static void step_schedule(void) {
    if (sweep.started && !sweep.waiting && sweep.requests.count > 0)
        outbox_schedule(&sweep.step);
}

static void on_answer(void *context) {
    (void)context;
    sweep.waiting = false;
    step_schedule();
}

static void on_unheard(void *context) {
    (void)context;
    if (branch_count() > 0)
        discovery_announce(branch_at(0)->display);
}

static void display_sweep(struct sweep_request *request, const struct branch *branch) {
    AUTO_FREE char *sensors = topic_of_display(request->display, "sensor/+");
    AUTO_FREE char *entities = discovery_filter_of_display(request->display);
    bool announces = branch && branch->stage == STAGE_SETTLED && topics_config()->discovery;
    peek_start(sensors, PEEK_REPLAY);
    if (peek_start(entities, announces ? PEEK_LASTING : PEEK_REPLAY) && announces)
        audit_expect(&sweep.echo, entities);
    if (announces)
        discovery_announce(branch->display);
    char *rest = request->topics.data;
    for (const char *topic; (topic = strsep(&rest, "\n"));)
        if (*topic)
            topic_sweep(branch, topic);
}

/* The claim is cleared before it is watched, so any that comes is a new owner's. */
static void claim_clear(const char *display) {
    AUTO_FREE char *topic = topic_of_display(display, CLAIM_LEAF);
    outbox_post_retained(topic, "");
    outbox_flush();
    peek_start(topic, PEEK_REPLAY);
}

static void display_unwatch(const char *display) {
    AUTO_FREE char *entities = discovery_filter_of_display(display);
    AUTO_FREE char *sensors = topic_of_display(display, "sensor/+");
    peek_stop(entities);
    peek_stop(sensors);
}

static void on_step(void *context) {
    (void)context;
    struct sweep_request *request = list_item(sweep.requests.first);
    const struct branch *branch = branch_find(request->display);
    if (!branch)
        claim_clear(request->display);
    display_sweep(request, branch);
    if (!branch)
        publisher_clear(request->display, NULL);
    request_free(request);
    sweep.waiting = true;
    subscriber_then(on_answer, &sweep);
}

static struct sweep_request *request_find(const char *display) {
    LIST_FOR_EACH (struct sweep_request, request, &sweep.requests) {
        if (strcmp(request->display, display) == 0)
            return request;
    }
    return NULL;
}

static void request_add(const char *display, const char *topics) {
    struct sweep_request *request = request_find(display);
    sweep.listed = NULL;
    if (!request && sweep.requests.count >= MAX_REQUESTS && !branch_find(display))
        return;
    if (!request) {
        request = must_allocate(sizeof *request);
        request->display = must_copy_text(display);
        list_append(&sweep.requests, &request->node, request);
    }
    if (topics)
        buffer_add_text(&request->topics, topics);
    step_schedule();
}

void sweep_request(const char *display) {
    request_add(display, NULL);
}

static void published_list(const struct branch *branch, struct buffer *out) {
    const struct capabilities *capabilities = display_capabilities(branch->display);
    if (topics_config()->discovery)
        discovery_list_topics(branch->display, out);
    for (unsigned i = 0; i < capabilities->sensor_count; i++) {
        AUTO_FREE char *topic =
            topic_of_display(branch->name, "sensor/%s", capabilities->sensors[i].name);
        if (display_reading(branch->display, i)->valid)
            buffer_printf(out, "\n%s\n", topic);
    }
}

void sweep_part(const struct branch *branch, bool returning) {
    AUTO_BUFFER topics = {0};
    display_unwatch(branch->name);
    audit_cancel(&sweep.echo);
    sweep.listed = NULL;
    if (branch->announced)
        published_list(branch, &topics);
    if (returning || (branch->stage == STAGE_SETTLED && !branch->guard.contested)) {
        request_add(branch->name, topics.data);
        return;
    }
    struct sweep_request *request = request_find(branch->name);
    if (request) {
        outbox_cancel(&sweep.step);
        request_free(request);
        step_schedule();
    }
    departures_check(branch->name, topics.data, request_add);
}

void sweep_start(void) {
    AUTO_FREE char *anchors = discovery_filter_of_anchors();
    peek_start(anchors, PEEK_REPLAY);
    departures_resume();
    sweep.started = true;
    step_schedule();
}

/* What this display lacks, another daemon's of the same name may have. */
static bool is_contested(const char *display) {
    const struct branch *branch = branch_find(display);
    return branch && branch->guard.contested;
}

/* An anchor leads to the rest of its display, and stays until they are replayed together. */
static void entity_check(const struct message *message, const char *display) {
    const struct branch *branch = branch_find(display);
    AUTO_FREE char *filter = discovery_filter_of_display(display);
    if (entity_is_wanted(branch, message->topic) || is_contested(display))
        return;
    if (peek_is_replaying(filter))
        topic_sweep(branch, message->topic);
    else if (branch)
        sweep_request(display);
    else
        departures_check(display, NULL, request_add);
}

static void entity_receive(const struct message *message, const char *display) {
    struct branch *branch = branch_find(display);
    if (branch && message->length == 0 && entity_is_wanted(branch, message->topic))
        guard_note_damage(&branch->guard);
    if (branch)
        audit_hear(&sweep.echo);
    if (message->origin == ORIGIN_REPLAY && discovery_is_ours(message))
        entity_check(message, display);
}

static void sensor_receive(const struct message *message, const char *display) {
    if (message->origin != ORIGIN_REPLAY || message->length == 0 || is_contested(display))
        return;
    /* A feed may bring another daemon's sensors, with nothing to tell them from a sweep's. */
    AUTO_FREE char *filter = topic_of_display(display, "sensor/+");
    if (peek_is_replaying(filter))
        topic_sweep(branch_find(display), message->topic);
}

/* What follows a claim is its new owner's, however much it looks like the rest of a replay. */
static void claim_receive(const struct message *message) {
    char display[MAX_NAME + 1];
    struct claim claim;
    if (topic_split(message->topic, display) && !branch_find(display) &&
        claim_read(message, &claim) && !claim_is_of_this_run(&claim))
        display_unwatch(display);
}

void sweep_receive(const struct message *message) {
    char display[MAX_NAME + 1];
    if (topic_is_claim(message->topic))
        claim_receive(message);
    else if (sensor_of(message->topic, display))
        sensor_receive(message, display);
    else if (discovery_split(message->topic, display))
        entity_receive(message, display);
}

void sweep_suspend(void) {
    outbox_cancel(&sweep.step);
    subscriber_forget(&sweep);
    departures_suspend();
    /* By the next connection, another daemon may have them. */
    LIST_FOR_EACH (struct sweep_request, request, &sweep.requests) {
        if (branch_find(request->display))
            continue;
        departures_check(request->display, request->topics.data, request_add);
        request_free(request);
    }
    sweep.started = sweep.waiting = false;
}

void sweep_stop(void) {
    sweep_suspend();
    departures_stop();
    LIST_FOR_EACH (struct sweep_request, request, &sweep.requests) {
        request_free(request);
    }
    buffer_free(&sweep.topics);
    sweep.listed = NULL;
}
