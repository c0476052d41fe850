#include "daemon/mqtt/catch_up.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/mqtt/broker/connection.h"
#include "daemon/mqtt/broker/peeks.h"
#include "daemon/mqtt/broker/subscriptions.h"
#include "daemon/mqtt/topics.h"

enum { MAX_HELD_BYTES = 1024 * 1024, MAX_MET = 4096 };

enum phase {
    PHASE_IDLE,
    PHASE_SUBSCRIBING,
    PHASE_ECHO,   /* the claim is to come back */
    PHASE_REPLAY, /* and once more */
    PHASE_OVERDUE /* it has not; a last round trip makes sure that nothing is on its way */
};

struct held {
    struct message message; /* points into `bytes` */
    struct list_node node;
    char bytes[];
};

static void on_timer(void *context);

static struct {
    const struct catch_up_handlers *handlers; /* NULL while stopped */
    struct guard *guard;
    enum phase phase;
    bool again;
    struct timer timer; /* begins a round, or ends its patience */
    uint64_t serial;
    bool keeps_flag;

    struct list held;
    size_t held_size;

    /* For a while after a round, the first retained message on a topic may still be its replay. */
    usec_t late_until;
    struct buffer met; /* hashes of the topics that have had one */
} catch_up = {.timer.callback = on_timer};

/* Whether it is the first. */
static bool topic_meet(const char *topic) {
    uint64_t hash = hash_text(topic);
    if (catch_up.met.length >= MAX_MET * sizeof hash ||
        memmem(buffer_text(&catch_up.met), catch_up.met.length, &hash, sizeof hash))
        return false;
    buffer_add(&catch_up.met, &hash, sizeof hash);
    return true;
}

static enum origin origin_of(const struct message *message, bool awaited) {
    if (!message->retain)
        return catch_up.keeps_flag ? ORIGIN_PLAIN : ORIGIN_LIVE;
    if (awaited)
        topic_meet(message->topic);
    if (awaited || !catch_up.keeps_flag || peeks_are_replaying(message->topic))
        return ORIGIN_REPLAY;
    if (clock_now() >= catch_up.late_until)
        return ORIGIN_RETAINED;
    return topic_meet(message->topic) ? ORIGIN_LATE : ORIGIN_RETAINED;
}

static void message_pass(const struct message *message, bool awaited) {
    struct message passed = *message;
    passed.origin = origin_of(message, awaited);
    catch_up.handlers->receive(&passed);
}

static void held_pass(bool retained) {
    LIST_FOR_EACH (struct held, held, &catch_up.held) {
        if (held->message.retain != retained)
            continue;
        list_remove(&catch_up.held, &held->node);
        message_pass(&held->message, true);
        free(held);
    }
}

static void message_hold(const struct message *message) {
    struct held *held = must_allocate(sizeof *held + message_size(message));
    held->message = message_copy(message, held->bytes);
    list_append(&catch_up.held, &held->node, held);
    catch_up.held_size += sizeof *held + message_size(message);
    if (catch_up.held_size < MAX_HELD_BYTES)
        return;
    held_pass(true);
    held_pass(false);
    catch_up.held_size = 0;
}

static void round_end(void) {
    catch_up.phase = PHASE_IDLE;
    timer_stop(&catch_up.timer);
    held_pass(true);
    subscriptions_settle();
    catch_up.handlers->replayed();
    held_pass(false);
    catch_up.held_size = 0;
    if (catch_up.again)
        timer_soon(&catch_up.timer);
}

static void on_overdue(void *context) {
    (void)context;
    round_end();
}

static void on_subscribed(void *context) {
    (void)context;
    catch_up.serial = guard_claim(catch_up.guard);
    catch_up.phase = PHASE_ECHO;
    timer_after(&catch_up.timer, REPLAY_TIME);
    if (!catch_up.guard->asserted)
        catch_up.late_until = clock_now() + REPLAY_TIME;
}

static void on_fetched(void *context) {
    (void)context;
    subscriptions_commit();
    peeks_review();
    subscriber_then(on_subscribed, &catch_up);
}

static void on_timer(void *context) {
    (void)context;
    if (catch_up.phase != PHASE_IDLE) {
        catch_up.phase = PHASE_OVERDUE;
        subscriber_fetch(catch_up.guard->claim_topic, NULL);
        subscriber_then(on_overdue, &catch_up);
        return;
    }
    catch_up.phase = PHASE_SUBSCRIBING;
    catch_up.again = false;
    subscriptions_begin();
    catch_up.handlers->subscribe();
    subscriptions_fetch_covered();
    subscriber_then(on_fetched, &catch_up);
}

static void claim_follow(const struct message *message) {
    struct claim claim;
    if (strcmp(message->topic, catch_up.guard->claim_topic) != 0 || !claim_read(message, &claim) ||
        !claim_is_of_this_run(&claim) || claim.serial < catch_up.serial)
        return;
    const struct limits *limits = session_limits(connection_session());
    if (catch_up.phase == PHASE_ECHO && !catch_up.guard->asserted)
        catch_up.keeps_flag = message->retain || !limits->retain;
    if (catch_up.phase == PHASE_REPLAY || !limits->retain) {
        round_end();
    } else if (catch_up.phase == PHASE_ECHO) {
        catch_up.phase = PHASE_REPLAY;
        subscriber_fetch(message->topic, NULL);
    }
}

void catch_up_start(struct guard *guard, const struct catch_up_handlers *handlers) {
    catch_up.handlers = handlers;
    catch_up.guard = guard;
    catch_up.keeps_flag = session_is_version5(connection_session());
    catch_up_again();
}

void catch_up_again(void) {
    catch_up.again = true;
    if (catch_up.handlers && catch_up.phase == PHASE_IDLE)
        timer_soon(&catch_up.timer);
}

void catch_up_stop(void) {
    held_pass(true);
    held_pass(false);
    timer_stop(&catch_up.timer);
    subscriber_forget(&catch_up);
    buffer_free(&catch_up.met);
    catch_up.held_size = 0;
    catch_up.phase = PHASE_IDLE;
    catch_up.handlers = NULL;
}

/* Claims are never held, since they bring the stamps by which the replays are judged. */
void catch_up_receive(const struct message *message) {
    if (!catch_up.handlers)
        return;
    if (catch_up.phase != PHASE_IDLE && !topic_is_claim(message->topic) &&
        subscriptions_are_replaying(message->topic))
        message_hold(message);
    else
        message_pass(message, false);
    if (catch_up.phase == PHASE_ECHO || catch_up.phase == PHASE_REPLAY)
        claim_follow(message);
}
