#include "daemon/mqtt/sweep.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/mqtt/broker/subscriptions.h"
#include "daemon/mqtt/home_assistant/discovery.h"
#include "daemon/mqtt/publisher.h"
#include "daemon/mqtt/topics.h"

/* Only names that have left can add up, so only they are turned away. */
enum { MAX_REQUESTS = 4 * MAX_DISPLAYS };

struct sweep_request {
    char *display;
    struct list_node node;
};

static void on_step(void *context);

static struct {
    struct list requests;
    struct chore step;
    bool waiting; /* for the broker to answer the last step */

    /* The entity topics of the display that was looked at last; a replay comes all in a row. */
    const struct branch *listed;
    struct buffer topics;
} sweep = {.step.run = on_step};

static void request_free(struct sweep_request *request) {
    list_remove(&sweep.requests, &request->node);
    free(request->display);
    free(request);
}

static void step_schedule(void) {
    if (!sweep.waiting && sweep.requests.count > 0)
        outbox_schedule(&sweep.step);
}

static void on_answer(const char *filter) {
    (void)filter;
    sweep.waiting = false;
    step_schedule();
}

static void on_step(void *context) {
    (void)context;
    struct sweep_request *request = list_item(sweep.requests.first);
    AUTO_FREE char *sensors = topic_of_display(request->display, "sensor/+");
    AUTO_FREE char *entities = discovery_filter_of_display(request->display);
    subscriptions_add(sensors, PURPOSE_SWEEP, NULL);
    subscriptions_add(entities, PURPOSE_SWEEP, on_answer);
    sweep.waiting = true;

    const struct branch *branch = branch_find(request->display);
    if (!branch)
        publisher_clear(request->display, NULL);
    else if (topics_config()->discovery)
        discovery_announce(branch->display);
    request_free(request);
}

void sweep_request(const char *display) {
    sweep.listed = NULL;
    LIST_FOR_EACH (const struct sweep_request, request, &sweep.requests) {
        if (strcmp(request->display, display) == 0)
            return;
    }
    if (sweep.requests.count >= MAX_REQUESTS && !branch_find(display))
        return;
    struct sweep_request *request = must_allocate(sizeof *request);
    request->display = must_copy_text(display);
    list_append(&sweep.requests, &request->node, request);
    step_schedule();
}

void sweep_start(void) {
    AUTO_FREE char *anchors = discovery_filter_of_anchors();
    subscriptions_add(anchors, PURPOSE_SWEEP, NULL);
    sweep.waiting = false;
    step_schedule();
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

/* An anchor leads to the rest of its display, and stays until they are replayed together. */
static void entity_check(const struct message *message, const char *display) {
    const struct branch *branch = branch_find(display);
    AUTO_FREE char *filter = discovery_filter_of_display(display);
    if (entity_is_wanted(branch, message->topic))
        return;
    if (subscriptions_have(filter, PURPOSE_SWEEP))
        outbox_post_retained(message->topic, "");
    else
        sweep_request(display);
}

static void sensor_check(const struct message *message, const char *display, const char *sensor) {
    const struct branch *branch = branch_find(display);
    if (branch && publisher_has_sensor(branch, sensor))
        return;
    /* A feed may bring another daemon's sensors, with nothing to tell them from a sweep's. */
    AUTO_FREE char *filter = topic_of_display(display, "sensor/+");
    if (subscriptions_have(filter, PURPOSE_SWEEP))
        outbox_post_retained(message->topic, "");
}

void sweep_receive(const struct message *message) {
    if (!message->retain || message->length == 0)
        return;
    char display[MAX_NAME + 1];
    const char *leaf = topic_split(message->topic, display);
    const char *sensor = leaf ? topic_below(leaf, "sensor") : NULL;
    if (sensor)
        sensor_check(message, display, sensor);
    else if (discovery_is_ours(message, display))
        entity_check(message, display);
}

void sweep_stop(void) {
    outbox_cancel(&sweep.step);
    LIST_FOR_EACH (struct sweep_request, request, &sweep.requests) {
        request_free(request);
    }
    buffer_free(&sweep.topics);
    sweep.listed = NULL;
}
