#include "daemon/port/port.h"

#include <stdlib.h>

#include "daemon/port/recovery.h"

/* A device that comes back is to be restored within 2 s, and a restore can take most of one. */
#define FIRST_REOPEN_DELAY (100 * MSEC)
#define LAST_REOPEN_DELAY (750 * MSEC)

struct port {
    struct wire wire;
    struct list peers; /* the next to run a command is first */
    struct timer turn, reopen;
    usec_t reopen_delay;
    struct recovery recovery;

    bool polling; /* the running job, or else the last */
    usec_t job_start;
    usec_t polls_rest_until;
};

static void run(struct peer *peer, const struct job *job, bool polling) {
    struct port *port = peer->port;
    struct device *device = &peer->device;
    port->polling = polling;
    port->job_start = clock_now();
    if (job->kind == JOB_HELLO)
        device->protocol->forget(device->state);
    port->wire.timing.allowance = recovery_allowance(&port->recovery, peer);
    wire_run(&port->wire, peer, job);
}

static bool next_command(struct peer *peer, struct job *job) {
    if (peer->phase == PHASE_IN_STEP)
        return peer->ops->next_command(peer->owner, job);
    job->kind = peer->phase == PHASE_SETUP ? JOB_SETUP : JOB_HELLO;
    return recovery_is_urgent(&peer->port->recovery, peer);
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
    return recovery_probe_time(peer);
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

static void on_finished(void *owner, struct peer *peer, enum job_outcome outcome,
                        const struct dialog *dialog) {
    struct port *port = owner;
    bool in_step = peer->phase == PHASE_IN_STEP;
    /* Polls take at most half of the wire's time, and never run back to back. */
    if (port->polling)
        port->polls_rest_until = clock_now() + (clock_now() - port->job_start);
    if (in_step && port->polling)
        recovery_note_poll(peer, outcome, dialog);
    if (in_step)
        peer->ops->finished(peer->owner, outcome, dialog);
    if (in_step && outcome == OUTCOME_DONE)
        port->reopen_delay = FIRST_REOPEN_DELAY;
    recovery_note_job(&port->recovery, peer, outcome, dialog);
    if (in_step && peer->phase == PHASE_IN_STEP)
        wire_stand_poll(&port->wire);
}

static void on_closed(void *owner, const char *reason) {
    struct port *port = owner;
    recovery_note_closed(&port->recovery, reason);
    timer_after(&port->reopen, port->reopen_delay);
    port->reopen_delay = MIN(2 * port->reopen_delay, LAST_REOPEN_DELAY);
}

static void on_surprised(void *owner, struct peer *peer, const char *reason) {
    struct port *port = owner;
    recovery_note_surprise(&port->recovery, peer, reason);
}

static void on_ready(void *owner) {
    port_wake(owner);
}

static void on_reported(void *owner, struct peer *peer, const struct report *report) {
    (void)owner;
    peer->ops->reported(peer->owner, report);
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
    port->recovery = (struct recovery){.wire = &port->wire, .peers = &port->peers};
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
