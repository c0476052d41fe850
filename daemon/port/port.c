#include "daemon/port/port.h"

#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/port/failure.h"
#include "daemon/port/sounding.h"

/* A device that comes back is to be restored within 2 s, and a restore can take most of one. */
#define FIRST_REOPEN_DELAY (100 * MSEC)
#define LAST_REOPEN_DELAY (750 * MSEC)
#define PROBE_INTERVAL (750 * MSEC)
#define SHARED_PROBE_INTERVAL (1250 * MSEC)
#define PROBE_GRACE (500 * MSEC)

enum { MAX_FAILURES = 3 };
/* For a device that has just started, and may miss the first. */
enum { PROMPT_HELLOS = 2 };

struct port {
    struct wire wire;
    struct list peers; /* the next to run a command is first */
    struct timer turn, reopen;
    usec_t reopen_delay;
    struct sounding sounding;

    bool polling; /* the running job, or else the last */
    usec_t job_start;
    usec_t polls_rest_until;
};

static bool is_unreachable(const struct peer *peer) {
    return peer->failures >= MAX_FAILURES;
}

static bool is_shared(const struct port *port) {
    return port->peers.count > 1;
}

static void forget(struct peer *peer) {
    peer->phase = PHASE_HELLO;
    peer->ops->forgotten(peer->owner);
}

/* Once one device is past its hello, another that fails has only itself to blame. */
static bool may_be_slow(const struct port *port) {
    LIST_FOR_EACH (struct peer, peer, &port->peers)
        if (peer->phase >= PHASE_SETUP)
            return false;
    return port->wire.open && !port->wire.timing.latency.given;
}

static enum allowance allowance_for(const struct peer *peer) {
    if (peer->phase >= PHASE_SETUP)
        return ALLOW_USUAL;
    if (sounding_is_under_way(&peer->port->sounding))
        return ALLOW_SOUNDING;
    return is_unreachable(peer) && is_shared(peer->port) ? ALLOW_SHORT : ALLOW_USUAL;
}

static void run(struct peer *peer, const struct job *job, bool polling) {
    struct port *port = peer->port;
    struct device *device = &peer->device;
    port->polling = polling;
    port->job_start = clock_now();
    if (job->kind == JOB_HELLO)
        device->protocol->forget(device->state);
    port->wire.timing.allowance = allowance_for(peer);
    wire_run(&port->wire, peer, job);
}

static bool next_command(struct peer *peer, struct job *job) {
    if (peer->phase == PHASE_IN_STEP)
        return peer->ops->next_command(peer->owner, job);
    job->kind = peer->phase == PHASE_SETUP ? JOB_SETUP : JOB_HELLO;
    return peer->phase != PHASE_HELLO || !is_unreachable(peer) || peer->prompt_hellos > 0 ||
           sounding_is_under_way(&peer->port->sounding);
}

static bool run_a_command(struct port *port) {
    LIST_FOR_EACH (struct peer, peer, &port->peers) {
        struct job job = {0};
        if (next_command(peer, &job)) {
            list_remove(&port->peers, &peer->node);
            list_append(&port->peers, &peer->node, peer);
            run(peer, &job, false);
            return true;
        }
    }
    return false;
}

/* Looking for a device that is gone counts as a poll, so that it yields to the others. */
static struct poll_time poll_time(struct peer *peer) {
    if (peer->phase == PHASE_IN_STEP)
        return peer->ops->poll_time(peer->owner);
    if (peer->phase == PHASE_HELLO && is_unreachable(peer))
        return (struct poll_time){peer->probe_at, peer->probe_at + PROBE_GRACE};
    return (struct poll_time){NEVER, NEVER};
}

/* The most urgent of the polls that are due, or else the next to become due. */
static struct peer *find_poll(struct port *port, usec_t now, struct poll_time *best) {
    struct peer *found = NULL;
    *best = (struct poll_time){NEVER, NEVER};
    LIST_FOR_EACH (struct peer, peer, &port->peers) {
        struct poll_time time = poll_time(peer);
        if (poll_time_precedes(time, *best, now)) {
            *best = time;
            found = peer;
        }
    }
    best->due = MAX(best->due, port->polls_rest_until);
    return found;
}

static void run_poll(struct peer *peer) {
    struct job job = {.kind = JOB_HELLO};
    if (peer->phase == PHASE_IN_STEP)
        peer->ops->next_poll(peer->owner, &job);
    run(peer, &job, true);
}

static void on_turn(void *context) {
    struct port *port = context;
    if (!wire_is_ready(&port->wire))
        return;
    struct peer *last = port->wire.peer;
    if (last && last->phase == PHASE_SECOND_HELLO) {
        run(last, &(struct job){.kind = JOB_HELLO}, port->polling);
        return;
    }
    usec_t now = clock_now();
    struct poll_time poll;
    struct peer *polled = find_poll(port, now, &poll);
    bool due = poll.due <= now;
    bool starving = due && poll.overdue <= now && !port->polling;
    if (!starving && run_a_command(port))
        return;
    if (due)
        run_poll(polled);
    else
        timer_no_later_than(&port->turn, poll.due);
}

bool poll_time_precedes(struct poll_time a, struct poll_time b, usec_t now) {
    return a.due <= now && b.due <= now ? a.overdue < b.overdue : a.due < b.due;
}

static void suspect_latency(struct peer *peer, bool was_second_hello) {
    struct port *port = peer->port;
    bool seems_slow = sounding_note_failure(&port->sounding, &port->wire) && is_unreachable(peer);
    if ((was_second_hello || seems_slow) && may_be_slow(port))
        sounding_begin(&port->sounding, &port->wire, port->peers.count);
}

static void fail(struct peer *peer, const struct dialog *dialog) {
    bool was_second_hello = peer->phase == PHASE_SECOND_HELLO;
    log_debug(peer->name, "%s", dialog->problem.message);
    peer->failures = MIN(peer->failures + 1, MAX_FAILURES);
    peer->probe_at = clock_now() + (is_shared(peer->port) ? SHARED_PROBE_INTERVAL : PROBE_INTERVAL);
    peer->prompt_hellos -= peer->prompt_hellos > 0;
    forget(peer);
    suspect_latency(peer, was_second_hello);
    if (is_unreachable(peer))
        peer->ops->unreachable(peer->owner, failure_explain(dialog).message);
    else
        peer->traffic.retries++;
}

/* Nothing but hellos is sent while an answer could be that of an earlier exchange. */
static void finish_hello(struct peer *peer) {
    struct port *port = peer->port;
    sounding_note_hello(&port->sounding, &port->wire);
    if (port->wire.timing.arrears.count == 0 || !may_be_slow(port)) {
        peer->phase = PHASE_SETUP;
    } else if (peer->phase == PHASE_HELLO) {
        peer->phase = PHASE_SECOND_HELLO;
    } else {
        peer->phase = PHASE_HELLO;
        sounding_begin(&port->sounding, &port->wire, port->peers.count);
    }
}

static void succeed(struct peer *peer, const struct job *job) {
    if (job->kind == JOB_HELLO) {
        finish_hello(peer);
        return;
    }
    arrears_clear(&peer->port->wire.timing.arrears);
    if (job->kind == JOB_SETUP) {
        peer->phase = PHASE_IN_STEP;
        return;
    }
    peer->failures = 0;
    peer->port->reopen_delay = FIRST_REOPEN_DELAY;
    if (job->kind == JOB_NATIVE && job->native->flags & NATIVE_RESETS)
        forget(peer);
}

/* The device is restored after each, so it never goes offline, and nothing else would tell. */
static void note_poll(struct peer *peer, enum job_outcome outcome, const struct dialog *dialog) {
    const struct job *job = &dialog->job;
    uint8_t *failed = &peer->failed_polls[job->kind == JOB_READ ? job->sensor : MAX_SENSORS];
    if (outcome != OUTCOME_LOST)
        *failed = 0;
    else if (*failed < MAX_FAILURES && ++*failed == MAX_FAILURES)
        log_warning(peer->name, "%s", failure_explain(dialog).message);
}

static void on_finished(void *owner, struct peer *peer, enum job_outcome outcome,
                        const struct dialog *dialog) {
    struct port *port = owner;
    bool in_step = peer->phase == PHASE_IN_STEP;
    /* Polls take at most half of the wire's time, and never run back to back. */
    if (port->polling)
        port->polls_rest_until = clock_now() + (clock_now() - port->job_start);
    /* Some devices answer only every other hello. */
    if (peer->phase == PHASE_SECOND_HELLO && outcome == OUTCOME_LOST &&
        port->wire.timing.arrears.answered_at)
        return;
    if (in_step && port->polling)
        note_poll(peer, outcome, dialog);
    if (in_step)
        peer->ops->finished(peer->owner, outcome, dialog);
    if (outcome == OUTCOME_DONE)
        succeed(peer, &dialog->job);
    else if (outcome == OUTCOME_LOST || !in_step || dialog->job.kind == JOB_DRAW)
        fail(peer, dialog);
    if (in_step && peer->phase == PHASE_IN_STEP)
        wire_stand_poll(&port->wire);
}

static void on_ready(void *owner) {
    port_wake(owner);
}

static void on_closed(void *owner, const char *reason) {
    struct port *port = owner;
    LIST_FOR_EACH (struct peer, peer, &port->peers) {
        peer->failures = 0;
        forget(peer);
        peer->ops->unreachable(peer->owner, reason);
    }
    timer_after(&port->reopen, port->reopen_delay);
    port->reopen_delay = MIN(2 * port->reopen_delay, LAST_REOPEN_DELAY);
}

static void on_reported(void *owner, struct peer *peer, const struct report *report) {
    (void)owner;
    peer->ops->reported(peer->owner, report);
}

/* A device that speaks up has perhaps just been switched on, so it need not wait for its probe. */
static void on_surprised(void *owner, struct peer *peer, const char *reason) {
    (void)owner;
    log_debug(peer->name, "%s", reason);
    peer->probe_at = clock_now();
    peer->prompt_hellos = is_shared(peer->port) ? 0 : PROMPT_HELLOS;
    if (peer->phase == PHASE_SECOND_HELLO)
        sounding_begin(&peer->port->sounding, &peer->port->wire, peer->port->peers.count);
    forget(peer);
}

static void on_reopen(void *context) {
    struct port *port = context;
    wire_open(&port->wire);
}

struct port *port_new(struct display_config *config, const struct gpios *gpios) {
    static const struct wire_events events = {
        .ready = on_ready,
        .closed = on_closed,
        .finished = on_finished,
        .reported = on_reported,
        .surprised = on_surprised,
    };
    struct port *port = must_allocate(sizeof *port);
    wire_init(&port->wire, config, gpios, &events, port);
    timer_init(&port->turn, on_turn, port);
    timer_init(&port->reopen, on_reopen, port);
    port->reopen_delay = FIRST_REOPEN_DELAY;
    timer_soon(&port->reopen);
    return port;
}

void port_join(struct port *port, struct peer *peer, const struct peer_ops *ops, void *owner) {
    peer->port = port;
    peer->ops = ops;
    peer->owner = owner;
    list_append(&port->peers, &peer->node, peer);
    port_wake(port);
}

void port_leave(struct peer *peer) {
    struct port *port = peer->port;
    wire_dismiss(&port->wire, peer);
    list_remove(&port->peers, &peer->node);
    if (port->peers.count > 0)
        return;
    timer_stop(&port->turn);
    timer_stop(&port->reopen);
    wire_clear(&port->wire);
    free(port);
}

void port_wake(struct port *port) {
    timer_soon(&port->turn);
}

struct link *port_link(const struct port *port) {
    return port->wire.link;
}

bool port_is_busy(const struct port *port) {
    return port->wire.running;
}
