#include "daemon/mqtt/presence.h"

#include <string.h>

#include "daemon/base/log.h"
#include "daemon/mqtt/broker/connection.h"
#include "daemon/mqtt/broker/peeks.h"
#include "daemon/mqtt/catch_up.h"
#include "daemon/mqtt/commands.h"
#include "daemon/mqtt/feed_topics.h"
#include "daemon/mqtt/guard/departures.h"
#include "daemon/mqtt/home_assistant/discovery.h"
#include "daemon/mqtt/publisher.h"
#include "daemon/mqtt/retained.h"
#include "daemon/mqtt/sweep.h"
#include "daemon/mqtt/topics.h"

static void on_pulse_missed(void *context);

static struct {
    const struct config *config;
    callback_fn *changed;
    struct guard guard; /* the node's */
    struct echo pulse;
    bool has_twin;
    struct log_memory twins;
} presence = {.pulse.repeat = on_pulse_missed};

static void on_pulse_missed(void *context) {
    (void)context;
    guard_claim(&presence.guard);
}

static bool node_is_online(void *context) {
    (void)context;
    return true;
}

static void node_publish(void *context) {
    (void)context;
    publisher_say_daemon(true);
}

static bool branch_is_online(void *context) {
    const struct branch *branch = context;
    return display_is_online(branch->display);
}

static void branch_stamp(void *context, struct claim *claim) {
    const struct branch *branch = context;
    for (int source = 0; source < SOURCE_COUNT; source++)
        claim->stamps[source] = recall_stamp(&branch->recalls[source]);
}

static void branch_publish(void *context) {
    struct branch *branch = context;
    publisher_refresh(branch);
    sweep_request(branch->name);
}

static const struct guard_handlers node_handlers = {node_is_online, NULL, node_publish};
static const struct guard_handlers branch_handlers = {branch_is_online, branch_stamp,
                                                      branch_publish};

/* `past` is the claim that the broker has from an earlier connection, or NULL. */
static void recalls_open(struct branch *branch, const struct claim *past) {
    for (int source = 0; source < SOURCE_COUNT; source++)
        recall_open(&branch->recalls[source], past ? &past->stamps[source] : NULL);
}

static void recalls_confirm(struct branch *branch) {
    for (int source = 0; source < SOURCE_COUNT; source++)
        recall_confirm(&branch->recalls[source]);
}

/* The claim comes before the commands, so that its stamps are known when they are replayed. */
static void branch_subscribe(struct branch *branch) {
    if (branch->stage == STAGE_NEW) {
        recalls_open(branch, NULL);
        guard_watch(&branch->guard);
    }
    retained_subscribe(branch);
    if (branch->stage == STAGE_NEW)
        branch->stage = STAGE_CATCHING_UP;
}

static void branch_settle(struct branch *branch) {
    for (int source = 0; source < SOURCE_COUNT; source++)
        recall_close(&branch->recalls[source]);
    branch->stage = STAGE_SETTLED;
    branch->announced = true;
    guard_assert(&branch->guard);
}

static void branch_disconnect(struct branch *branch) {
    guard_unwatch(&branch->guard);
    retained_disconnect(branch);
    for (int source = 0; source < SOURCE_COUNT; source++)
        recall_disconnect(&branch->recalls[source]);
}

static void on_subscribe(void) {
    for (size_t i = 0; i < branch_count(); i++)
        branch_subscribe(branch_at(i));
    feed_topics_subscribe();
}

/* Only now, so that whoever sees `online` can send a command. */
static void on_replayed(void) {
    feed_topics_settle();
    if (!presence.guard.asserted) {
        guard_assert(&presence.guard);
        sweep_start();
    }
    for (size_t i = 0; i < branch_count(); i++)
        if (branch_at(i)->stage == STAGE_CATCHING_UP)
            branch_settle(branch_at(i));
}

static void twin_note(bool has_twin) {
    if (has_twin != presence.has_twin)
        presence.changed(NULL);
    presence.has_twin = has_twin;
    if (!has_twin)
        return;
    connection_excuse_spare_id();
    log_once(&presence.twins, LOG_WARNING, NULL,
             "another daemon on this broker is also called \"%s\", so neither can tell Home "
             "Assistant that it has crashed; give each its own node in [daemon]",
             presence.config->node);
}

static void node_receive(const struct message *message) {
    struct claim claim;
    if (strcmp(message->topic, presence.guard.claim_topic) == 0)
        audit_hear(&presence.pulse);
    if (guard_receive(&presence.guard, message, &claim) == SIGHTING_RIVAL)
        twin_note(true);
    if (strcmp(message->topic, presence.guard.availability_topic) == 0 &&
        message_says(message, OFFLINE))
        twin_note(false);
}

static void branch_receive(struct branch *branch, const struct message *message) {
    struct claim claim;
    enum sighting sighting = guard_receive(&branch->guard, message, &claim);
    if (sighting == SIGHTING_PAST && branch->stage == STAGE_CATCHING_UP)
        recalls_open(branch, &claim);
    if (sighting != SIGHTING_RIVAL || branch->rival_logged)
        return;
    branch->rival_logged = true;
    log_warning(branch->name,
                "the daemon \"%s\" has a display of this name too, and both obey its commands; "
                "rename or remove one",
                claim.node);
}

static void birth_receive(void) {
    if (presence.guard.asserted)
        guard_assert(&presence.guard);
    for (size_t i = 0; i < branch_count(); i++)
        if (branch_at(i)->stage == STAGE_SETTLED)
            guard_assert(&branch_at(i)->guard);
}

static void on_receive(const struct message *message) {
    char name[MAX_NAME + 1];
    struct branch *branch = topic_split(message->topic, name) ? branch_find(name) : NULL;
    if (branch && (branch->guard.confirmed || audit_blames_acl()))
        recalls_confirm(branch);
    commands_receive(message);
    if (!topic_is_claim(message->topic))
        feed_topics_receive(message);
    if (branch)
        branch_receive(branch, message);
    else
        departures_receive(message);
    node_receive(message);
    sweep_receive(message);
    if (presence.config->mqtt.discovery && discovery_is_birth(message))
        birth_receive();
}

static const struct catch_up_handlers catch_up_handlers = {on_subscribe, on_receive, on_replayed};

void presence_start(const struct config *config, callback_fn *changed) {
    AUTO_FREE char *parent = topic_of_node();
    presence.config = config;
    presence.changed = changed;
    claims_configure(config);
    guard_init(&presence.guard, parent, &node_handlers, NULL);
    log_forget(&presence.twins);
}

void presence_configure(const struct config *config) {
    presence.config = config;
    catch_up_again();
}

/* A display's claim is left with its last stamps. */
void presence_stop(bool moving) {
    for (size_t i = 0; i < branch_count(); i++)
        if (branch_at(i)->stage == STAGE_SETTLED && !branch_at(i)->guard.usurped)
            guard_claim(&branch_at(i)->guard);
    if (moving)
        outbox_post_retained(presence.guard.claim_topic, "");
    presence_disconnect();
    sweep_stop();
    guard_free(&presence.guard);
}

void presence_connect(void) {
    audit_start(presence.guard.claim_topic, &presence.pulse, presence.changed);
    guard_watch(&presence.guard);
    if (presence.config->mqtt.discovery) {
        AUTO_FREE char *birth_topic = discovery_birth_topic();
        peek_start(birth_topic, PEEK_LASTING);
    }
    catch_up_start(&presence.guard, &catch_up_handlers);
}

void presence_disconnect(void) {
    catch_up_stop();
    audit_stop();
    sweep_suspend();
    guard_unwatch(&presence.guard);
    presence.has_twin = false;
    for (size_t i = 0; i < branch_count(); i++) {
        branch_at(i)->stage = STAGE_NEW;
        branch_disconnect(branch_at(i));
    }
}

void presence_add(struct display *display) {
    departures_cancel(display_name(display));
    branch_new(display, &branch_handlers);
    catch_up_again();
}

void presence_remove(struct branch *branch, bool returning) {
    branch_disconnect(branch);
    sweep_part(branch, returning);
    branch_free(branch);
    catch_up_again();
}

const char *presence_trouble(void) {
    if (audit_blames_acl())
        return ACL_TROUBLE;
    if (!connection_session())
        return connection_trouble();
    return presence.has_twin ? "another daemon has the same node" : NULL;
}
