#include "daemon/port/port.h"

#include <stdlib.h>

#include "daemon/base/log.h"

/* A device that comes back is to be restored within 2 s, and a restore can take most of one. */
#define FIRST_REOPEN_DELAY (100 * MSEC)
#define LAST_REOPEN_DELAY (750 * MSEC)
#define PROBE_INTERVAL (750 * MSEC)
#define SHARED_PROBE_INTERVAL (1250 * MSEC)
#define PROBE_GRACE (500 * MSEC)

enum { MAX_FAILURES = 3 };

struct port {
    struct wire wire;
    struct list stations; /* the next to run a command is first */
    struct timer turn, reopen;
    usec_t reopen_delay;

    bool polling; /* the running job, or else the last */
    usec_t job_start;
    usec_t polls_rest_until;
};

static struct station *station_of(struct party *party) {
    return (struct station *)party;
}

static bool is_unreachable(const struct station *station) {
    return station->failures >= MAX_FAILURES;
}

static bool is_shared(const struct port *port) {
    return port->stations.count > 1;
}

static void forget(struct station *station) {
    station->phase = PHASE_HELLO;
    station->ops->forgotten(station->owner);
}

static void run(struct station *station, const struct job *job, bool polling) {
    struct port *port = station->port;
    struct device *device = &station->party.device;
    port->polling = polling;
    port->job_start = clock_now();
    if (job->kind == JOB_HELLO)
        device->protocol->forget(device->state);
    port->wire.hurried = job->kind == JOB_HELLO && is_unreachable(station) && is_shared(port);
    wire_run(&port->wire, &station->party, job);
}

static bool next_command(struct station *station, struct job *job) {
    if (station->phase == PHASE_IN_STEP)
        return station->ops->next_command(station->owner, job);
    job->kind = station->phase == PHASE_HELLO ? JOB_HELLO : JOB_SETUP;
    return job->kind == JOB_SETUP || !is_unreachable(station);
}

static bool run_a_command(struct port *port) {
    LIST_FOR_EACH (struct station, station, &port->stations) {
        struct job job = {0};
        if (next_command(station, &job)) {
            list_remove(&port->stations, &station->node);
            list_append(&port->stations, &station->node, station);
            run(station, &job, false);
            return true;
        }
    }
    return false;
}

/* Looking for a device that is gone counts as a poll, so that it yields to the others. */
static struct poll_time poll_time(struct station *station) {
    if (station->phase == PHASE_IN_STEP)
        return station->ops->poll_time(station->owner);
    if (station->phase == PHASE_HELLO && is_unreachable(station))
        return (struct poll_time){station->probe_at, station->probe_at + PROBE_GRACE};
    return (struct poll_time){NEVER, NEVER};
}

/* The most urgent of the polls that are due, or else the next to become due. */
static struct station *find_poll(struct port *port, usec_t now, struct poll_time *best) {
    struct station *found = NULL;
    *best = (struct poll_time){NEVER, NEVER};
    LIST_FOR_EACH (struct station, station, &port->stations) {
        struct poll_time time = poll_time(station);
        if (poll_time_precedes(time, *best, now)) {
            *best = time;
            found = station;
        }
    }
    best->due = MAX(best->due, port->polls_rest_until);
    return found;
}

static void run_poll(struct station *station) {
    struct job job = {.kind = JOB_HELLO};
    if (station->phase == PHASE_IN_STEP)
        station->ops->next_poll(station->owner, &job);
    run(station, &job, true);
}

static void on_turn(void *context) {
    struct port *port = context;
    if (!wire_is_ready(&port->wire))
        return;
    usec_t now = clock_now();
    struct poll_time poll;
    struct station *polled = find_poll(port, now, &poll);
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

static void fail(struct station *station, const struct problem *problem) {
    log_debug(station->party.name, "%s", problem->message);
    station->failures = MIN(station->failures + 1, MAX_FAILURES);
    station->probe_at =
        clock_now() + (is_shared(station->port) ? SHARED_PROBE_INTERVAL : PROBE_INTERVAL);
    forget(station);
    if (is_unreachable(station))
        station->ops->unreachable(station->owner, problem->message);
    else
        station->party.statistics->retries++;
}

static void succeed(struct station *station, const struct job *job) {
    if (station->phase != PHASE_IN_STEP) {
        station->phase++;
        return;
    }
    station->failures = 0;
    station->port->reopen_delay = FIRST_REOPEN_DELAY;
    if (job->kind == JOB_NATIVE && job->native->flags & NATIVE_RESETS)
        forget(station);
}

static void on_finished(void *owner, struct party *party, enum job_outcome outcome,
                        const struct dialog *dialog) {
    struct port *port = owner;
    struct station *station = station_of(party);
    bool in_step = station->phase == PHASE_IN_STEP;
    /* Polls take at most half of the wire's time, and never run back to back. */
    if (port->polling)
        port->polls_rest_until = clock_now() + (clock_now() - port->job_start);
    if (in_step)
        station->ops->finished(station->owner, outcome, dialog);
    if (outcome == OUTCOME_DONE)
        succeed(station, &dialog->job);
    else if (outcome == OUTCOME_LOST || !in_step || dialog->job.kind == JOB_DRAW)
        fail(station, &dialog->problem);
}

static void on_ready(void *owner) {
    port_wake(owner);
}

static void on_closed(void *owner, const char *reason) {
    struct port *port = owner;
    LIST_FOR_EACH (struct station, station, &port->stations) {
        station->failures = 0;
        forget(station);
        station->ops->unreachable(station->owner, reason);
    }
    timer_after(&port->reopen, port->reopen_delay);
    port->reopen_delay = MIN(2 * port->reopen_delay, LAST_REOPEN_DELAY);
}

static void on_reported(void *owner, struct party *party, const struct report *report) {
    struct station *station = station_of(party);
    (void)owner;
    station->ops->reported(station->owner, report);
}

/* A device that speaks up has perhaps just been switched on, so it need not wait for its probe. */
static void on_surprised(void *owner, struct party *party, const char *reason) {
    (void)owner;
    log_debug(party->name, "%s", reason);
    station_of(party)->probe_at = clock_now();
    forget(station_of(party));
}

static void on_attention(void *owner) {
    struct port *port = owner;
    LIST_FOR_EACH (struct station, station, &port->stations)
        station->ops->attention(station->owner);
}

static void on_reopen(void *context) {
    struct port *port = context;
    wire_open(&port->wire);
}

struct port *port_new(struct display_config *config, const char *event_gpio) {
    static const struct wire_events events = {
        .ready = on_ready,
        .closed = on_closed,
        .finished = on_finished,
        .reported = on_reported,
        .surprised = on_surprised,
        .attention = on_attention,
    };
    struct port *port = must_allocate(sizeof *port);
    wire_init(&port->wire, config, event_gpio, &events, port);
    timer_init(&port->turn, on_turn, port);
    timer_init(&port->reopen, on_reopen, port);
    port->reopen_delay = FIRST_REOPEN_DELAY;
    timer_soon(&port->reopen);
    return port;
}

void port_join(struct port *port, struct station *station) {
    station->port = port;
    list_append(&port->stations, &station->node, station);
    port_wake(port);
}

void port_leave(struct station *station) {
    struct port *port = station->port;
    wire_dismiss(&port->wire, &station->party);
    list_remove(&port->stations, &station->node);
    if (port->stations.count > 0)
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
