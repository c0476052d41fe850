#include "daemon/mqtt/guard/audit.h"

#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/mqtt/broker/connection.h"
#include "daemon/mqtt/broker/outbox.h"
#include "daemon/mqtt/broker/subscriber.h"
#include "daemon/mqtt/topics.h"

/* As seldom as lets a verdict come within 10 s, since each round wakes an idle daemon. */
#define CALM_INTERVAL (8 * SECOND)
#define ALERT_INTERVAL (600 * MSEC)
/* For a nearby broker to send both its answer and its replay. */
#define GATHER_TIME (2 * MSEC)

/* Each round trip that overtakes an echo is a strike. */
enum { REPEAT_STRIKE = 2, USUAL_PATIENCE = 3 };

static void on_round(void *context);

static struct {
    char *topic;
    struct echo *pulse;
    callback_fn *changed;
    struct list awaited;
    struct timer round;
    bool asking;
    unsigned patience; /* in strikes */
    struct log_memory faults;
} audit = {.round.callback = on_round, .patience = USUAL_PATIENCE};

static struct echo *first_awaited(bool denied) {
    LIST_FOR_EACH (struct echo, echo, &audit.awaited) {
        if (echo->denied == denied)
            return echo;
    }
    return NULL;
}

static void round_schedule(void) {
    if (audit.topic && !audit.asking)
        timer_after(&audit.round, first_awaited(false) ? ALERT_INTERVAL : CALM_INTERVAL);
}

static void denial_log(const struct echo *echo) {
    const struct mqtt_config *config = topics_config();
    log_once(&audit.faults, LOG_WARNING, NULL,
             "the MQTT broker drops what is published to %s, or does not let it be read; its ACL "
             "must let %s read and write %s/%s",
             echo->filter, config->username ? config->username : "this client",
             echo->is_discovery ? config->discovery_prefix : config->prefix,
             echo->is_discovery ? "+/+/+/config, unless discovery = false" : "#");
}

static void echo_deny(struct echo *echo) {
    const struct echo *earlier = first_awaited(true);
    if (!earlier || (earlier->is_discovery && !echo->is_discovery))
        denial_log(echo);
    echo->denied = true;
    audit.changed(NULL);
}

static void on_answer(void *context) {
    (void)context;
    audit.asking = false;
    LIST_FOR_EACH (struct echo, echo, &audit.awaited) {
        if (echo->strikes < audit.patience || echo->denied)
            continue;
        if (outbox_has_kept_back())
            audit_cancel(echo);
        else if (!echo->is_discovery && connection_give_up_spare_id())
            return;
        else
            echo_deny(echo);
    }
    round_schedule();
}

static void echo_strike(struct echo *echo) {
    if (++echo->strikes != REPEAT_STRIKE && echo != first_awaited(true))
        return;
    subscriber_fetch(echo->filter, NULL);
    echo->repeat(echo->context);
}

static void on_round(void *context) {
    (void)context;
    if (!outbox_flush()) {
        round_schedule();
        return;
    }
    audit.asking = true;
    if (!first_awaited(false))
        audit_expect(audit.pulse, audit.topic);
    LIST_FOR_EACH (struct echo, echo, &audit.awaited) {
        echo_strike(echo);
    }
    outbox_flush();
    subscriber_fetch(audit.topic, NULL);
    subscriber_then(on_answer, &audit);
    session_gather(connection_session(), GATHER_TIME);
}

void audit_start(const char *topic, struct echo *pulse, callback_fn *changed) {
    audit.topic = must_copy_text(topic);
    audit.pulse = pulse;
    audit.changed = changed;
    round_schedule();
}

void audit_stop(void) {
    LIST_FOR_EACH (struct echo, echo, &audit.awaited) {
        audit_cancel(echo);
    }
    subscriber_forget(&audit);
    timer_stop(&audit.round);
    free(audit.topic);
    audit.topic = NULL;
    audit.asking = false;
}

void audit_expect(struct echo *echo, const char *filter) {
    if (echo->filter || !audit.topic)
        return;
    bool calm = !first_awaited(false);
    echo->filter = must_copy_text(filter);
    list_append(&audit.awaited, &echo->node, echo);
    if (calm)
        round_schedule();
}

void audit_cancel(struct echo *echo) {
    if (!echo->filter)
        return;
    list_remove(&audit.awaited, &echo->node);
    free(echo->filter);
    echo->filter = NULL;
    echo->strikes = 0;
    if (echo->denied)
        audit.changed(NULL);
    echo->denied = false;
}

/* Much may have been dropped or refused, and a new connection makes up for all of it. */
static void denial_end(const struct echo *echo) {
    bool was_only_slow = echo->strikes == audit.patience;
    if (was_only_slow)
        audit.patience *= 2;
    log_info(NULL, "the MQTT broker passes %s on again", echo->filter);
    log_forget(&audit.faults);
    connection_renew();
}

void audit_hear(struct echo *echo) {
    if (!echo->filter)
        return;
    if (echo->denied)
        denial_end(echo);
    audit_cancel(echo);
    if (!first_awaited(false))
        round_schedule();
}

bool audit_blames_acl(void) {
    return first_awaited(true);
}
