#include "daemon/port/recovery.h"

#include "daemon/base/log.h"
#include "daemon/port/failure.h"

/* A device that comes back is to be restored within 2 s, and a restore can take most of one. */
#define PROBE_INTERVAL (750 * MSEC)
#define SHARED_PROBE_INTERVAL (1250 * MSEC)
#define PROBE_GRACE (500 * MSEC)

enum { MAX_FAILURES = 3 };
/* For a device that has just started, and may miss the first. */
enum { PROMPT_HELLOS = 2 };

static bool is_unreachable(const struct peer *peer) {
    return peer->failures >= MAX_FAILURES;
}

static bool is_shared(const struct recovery *recovery) {
    return recovery->peers->count > 1;
}

static void plan_probe(const struct recovery *recovery, struct peer *peer) {
    peer->probe_at = clock_now() + (is_shared(recovery) ? SHARED_PROBE_INTERVAL : PROBE_INTERVAL);
}

static void forget(struct peer *peer) {
    peer->phase = PHASE_HELLO;
    peer->ops->forgotten(peer->owner);
}

/* Once one device is past its hello, another that fails has only itself to blame. */
static bool may_be_slow(const struct recovery *recovery) {
    LIST_FOR_EACH (struct peer, peer, recovery->peers)
        if (peer->phase >= PHASE_SETUP)
            return false;
    return recovery->wire->open && !recovery->wire->timing.latency.given;
}

static void sound(struct recovery *recovery) {
    sounding_begin(&recovery->sounding, recovery->wire, recovery->peers->count);
}

bool recovery_is_urgent(const struct recovery *recovery, const struct peer *peer) {
    return peer->phase != PHASE_HELLO || !is_unreachable(peer) || peer->prompt_hellos > 0 ||
           sounding_is_under_way(&recovery->sounding);
}

struct poll_time recovery_probe_time(const struct peer *peer) {
    if (peer->phase == PHASE_HELLO && is_unreachable(peer))
        return (struct poll_time){peer->probe_at, peer->probe_at + PROBE_GRACE};
    return (struct poll_time){NEVER, NEVER};
}

enum allowance recovery_allowance(const struct recovery *recovery, const struct peer *peer) {
    if (peer->phase >= PHASE_SETUP)
        return ALLOW_USUAL;
    if (sounding_is_under_way(&recovery->sounding))
        return ALLOW_SOUNDING;
    return is_unreachable(peer) && is_shared(recovery) ? ALLOW_SHORT : ALLOW_USUAL;
}

static void suspect_latency(struct recovery *recovery, struct peer *peer, bool was_second_hello) {
    bool seems_slow =
        sounding_note_failure(&recovery->sounding, recovery->wire) && is_unreachable(peer);
    if ((was_second_hello || seems_slow) && may_be_slow(recovery))
        sound(recovery);
}

static void fail(struct recovery *recovery, struct peer *peer, const struct dialog *dialog) {
    bool was_second_hello = peer->phase == PHASE_SECOND_HELLO;
    log_debug(peer->name, "%s", dialog->problem.message);
    peer->failures = MIN(peer->failures + 1, MAX_FAILURES);
    plan_probe(recovery, peer);
    peer->prompt_hellos -= peer->prompt_hellos > 0;
    forget(peer);
    suspect_latency(recovery, peer, was_second_hello);
    if (is_unreachable(peer))
        peer->ops->unreachable(peer->owner, failure_explain(dialog).message);
    else
        peer->traffic.retries++;
}

/* Nothing but hellos is sent while an answer could be that of an earlier exchange. */
static void finish_hello(struct recovery *recovery, struct peer *peer) {
    sounding_note_hello(&recovery->sounding, recovery->wire);
    if (recovery->wire->timing.arrears.count == 0 || !may_be_slow(recovery)) {
        peer->phase = PHASE_SETUP;
    } else if (peer->phase == PHASE_HELLO) {
        peer->phase = PHASE_SECOND_HELLO;
    } else {
        peer->phase = PHASE_HELLO;
        sound(recovery);
    }
}

static void succeed(struct recovery *recovery, struct peer *peer, const struct job *job) {
    if (job->kind == JOB_HELLO) {
        finish_hello(recovery, peer);
        return;
    }
    arrears_clear(&recovery->wire->timing.arrears);
    if (job->kind == JOB_SETUP) {
        peer->phase = PHASE_IN_STEP;
        return;
    }
    peer->failures = peer->setbacks = 0;
    if (job->kind == JOB_NATIVE && job->native->flags & NATIVE_RESETS)
        forget(peer);
}

void recovery_note_job(struct recovery *recovery, struct peer *peer, enum job_outcome outcome,
                       const struct dialog *dialog) {
    /* Some devices answer only every other hello. */
    if (peer->phase == PHASE_SECOND_HELLO && outcome == OUTCOME_LOST &&
        recovery->wire->timing.arrears.answered_at)
        return;
    if (outcome == OUTCOME_DONE)
        succeed(recovery, peer, &dialog->job);
    else if (outcome == OUTCOME_LOST || peer->phase != PHASE_IN_STEP ||
             dialog->job.kind == JOB_DRAW)
        fail(recovery, peer, dialog);
}

/* The device is restored after each, so it never goes offline, and nothing else would tell. */
void recovery_note_poll(struct peer *peer, enum job_outcome outcome, const struct dialog *dialog) {
    const struct job *job = &dialog->job;
    uint8_t *failed = &peer->failed_polls[job->kind == JOB_READ ? job->sensor : MAX_SENSORS];
    if (outcome != OUTCOME_LOST)
        *failed = 0;
    else if (*failed < MAX_FAILURES && ++*failed == MAX_FAILURES)
        log_warning(peer->name, "%s", failure_explain(dialog).message);
}

/* One that follows each answer with a surprise would fail no job, and yet never be drawn on. */
static void note_setback(const struct recovery *recovery, struct peer *peer, const char *reason) {
    peer->setbacks = MIN(peer->setbacks + 1, MAX_FAILURES);
    if (peer->setbacks < MAX_FAILURES)
        return;
    peer->failures = MAX_FAILURES;
    peer->prompt_hellos = 0;
    plan_probe(recovery, peer);
    peer->ops->unreachable(peer->owner, reason);
}

/* A device that speaks up has perhaps just been switched on, so it need not wait for its probe. */
void recovery_note_surprise(struct recovery *recovery, struct peer *peer, const char *reason) {
    log_debug(peer->name, "%s", reason);
    peer->probe_at = clock_now();
    peer->prompt_hellos = is_shared(recovery) ? 0 : PROMPT_HELLOS;
    if (peer->phase == PHASE_SECOND_HELLO)
        sound(recovery);
    bool undoes_hello = peer->phase != PHASE_HELLO;
    forget(peer);
    if (undoes_hello)
        note_setback(recovery, peer, reason);
}

void recovery_note_closed(struct recovery *recovery, const char *reason) {
    LIST_FOR_EACH (struct peer, peer, recovery->peers) {
        peer->failures = peer->setbacks = 0;
        forget(peer);
        peer->ops->unreachable(peer->owner, reason);
    }
}
