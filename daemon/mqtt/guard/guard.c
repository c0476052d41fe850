#include "daemon/mqtt/guard/guard.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/mqtt/broker/peeks.h"

/* For the rest of the damage to arrive, or for our own newer message. */
#define SETTLING_TIME (250 * MSEC)
/* The least time between two repairs. Two daemons that both insist take turns at the slow pace. */
#define REPAIR_INTERVAL SECOND
#define RIVAL_INTERVAL (30 * SECOND)

static void repair_schedule(struct guard *guard, usec_t interval) {
    usec_t allowed = guard->repaired ? guard->repaired + interval : 0;
    timer_no_later_than(&guard->repair, MAX(clock_now() + SETTLING_TIME, allowed));
}

static void on_repair(void *context) {
    struct guard *guard = context;
    log_debug(NULL, "publishing %s and its like again", guard->availability_topic);
    guard->repaired = clock_now();
    guard_assert(guard);
}

static void on_doubt(void *guard) {
    guard_note_damage(guard);
}

static void on_claim(void *guard) {
    guard_claim(guard);
}

static void on_restamp(void *guard) {
    guard_restamp(guard, 0);
}

void guard_init(struct guard *guard, const char *parent, const struct guard_handlers *handlers,
                void *context) {
    *guard = (struct guard){
        .handlers = handlers,
        .context = context,
        .claim_topic = must_format("%s/" CLAIM_LEAF, parent),
        .availability_topic = must_format("%s/availability", parent),
        .claim = {.run = on_claim, .context = guard},
        .echo = {.repeat = on_claim, .context = guard},
    };
    timer_init(&guard->doubt, on_doubt, guard);
    timer_init(&guard->repair, on_repair, guard);
    timer_init(&guard->restamp, on_restamp, guard);
}

void guard_free(struct guard *guard) {
    guard_unwatch(guard);
    free(guard->claim_topic);
    free(guard->availability_topic);
}

void guard_watch(struct guard *guard) {
    peek_start(guard->claim_topic, PEEK_LASTING);
    peek_start(guard->availability_topic, PEEK_LASTING);
}

static void repair_cancel(struct guard *guard) {
    timer_stop(&guard->doubt);
    timer_stop(&guard->repair);
    guard->confirmed = guard->usurped = false;
}

static void restamp_cancel(struct guard *guard) {
    timer_stop(&guard->restamp);
    outbox_cancel(&guard->claim);
}

void guard_unwatch(struct guard *guard) {
    peek_stop(guard->claim_topic);
    peek_stop(guard->availability_topic);
    audit_cancel(&guard->echo);
    repair_cancel(guard);
    restamp_cancel(guard);
    guard->asserted = 0;
}

/* The claim goes first, so that a rival knows whose the rest is. */
void guard_assert(struct guard *guard) {
    repair_cancel(guard);
    guard->asserted = guard_claim(guard);
    guard->handlers->publish(guard->context);
}

uint64_t guard_claim(struct guard *guard) {
    struct claim claim = claim_new();
    if (guard->handlers->stamp)
        guard->handlers->stamp(guard->context, &claim);
    restamp_cancel(guard);
    claim_post(guard->claim_topic, &claim);
    audit_expect(&guard->echo, guard->claim_topic);
    return claim.serial;
}

void guard_restamp(struct guard *guard, usec_t within) {
    if (!guard->asserted)
        return;
    if (within == 0)
        outbox_schedule(&guard->claim);
    else
        timer_no_later_than(&guard->restamp, clock_now() + within);
}

void guard_note_damage(struct guard *guard) {
    if (guard->confirmed)
        repair_schedule(guard, REPAIR_INTERVAL);
}

/* Of two daemons with one display, the one that can reach the device has the say. */
static void availability_receive(struct guard *guard, const struct message *message) {
    bool online = guard->handlers->is_online(guard->context);
    bool yields = guard->usurped && !online && message_says(message, ONLINE);
    if (yields || message_says(message, online ? ONLINE : OFFLINE))
        timer_stop(&guard->doubt);
    else
        timer_no_later_than(&guard->doubt, clock_now() + SETTLING_TIME);
    if (guard->usurped && online)
        repair_schedule(guard, RIVAL_INTERVAL);
}

static enum sighting claim_receive(struct guard *guard, const struct claim *claim) {
    if (claim_is_of_this_run(claim)) {
        audit_hear(&guard->echo);
        guard->confirmed |= guard->asserted && claim->serial >= guard->asserted;
    }
    if (!guard->confirmed && claim_is_of_this_installation(claim))
        return guard->asserted ? SIGHTING_NONE : SIGHTING_PAST;
    if (claim_is_of_this_run(claim))
        return SIGHTING_NONE;
    guard->contested = true;
    if (!guard->confirmed)
        return SIGHTING_NONE;
    guard->usurped = true;
    if (guard->handlers->is_online(guard->context))
        repair_schedule(guard, RIVAL_INTERVAL);
    return SIGHTING_RIVAL;
}

enum sighting guard_receive(struct guard *guard, const struct message *message,
                            struct claim *claim) {
    if (guard->confirmed && strcmp(message->topic, guard->availability_topic) == 0)
        availability_receive(guard, message);
    if (strcmp(message->topic, guard->claim_topic) != 0)
        return SIGHTING_NONE;
    if (!claim_read(message, claim))
        guard_note_damage(guard);
    else if (!claim->asks)
        return claim_receive(guard, claim);
    else if (guard->asserted)
        repair_schedule(guard, REPAIR_INTERVAL);
    return SIGHTING_NONE;
}
