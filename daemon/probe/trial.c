#include "daemon/probe/trial.h"

#include <stdio.h>
#include <string.h>

/* Longer than any device takes to see that a text has ended. */
#define ECHO_PAUSE (100 * MSEC)

/* Plain text, and a command to no device. */
static const uint8_t echo_text[] = {' ', '.', ' ', '.'};

static void on_nothing(void *owner) {
    (void)owner;
}

static void on_closed(void *owner, const char *reason) {
    struct trial *trial = owner;
    problem_set(&trial->problem, PROBLEM_OFFLINE, "%s", reason);
}

static void on_finished(void *owner, struct peer *peer, enum job_outcome outcome,
                        const struct dialog *dialog) {
    struct trial *trial = owner;
    (void)peer;
    trial->outcome = outcome;
    if (outcome == OUTCOME_LOST)
        trial->owed_until = clock_now() + LATENCY_LIMIT;
    if (outcome == OUTCOME_REFUSED)
        trial->problem = dialog->problem;
    else if (outcome == OUTCOME_DONE && dialog->job.kind == JOB_IDENTIFY)
        trial->finding.options = dialog->data;
}

static void on_reported(void *owner, struct peer *peer, const struct report *report) {
    struct trial *trial = owner;
    (void)peer;
    if (report->warning[0])
        snprintf(trial->finding.doubt, sizeof trial->finding.doubt, "%s", report->warning);
}

static void on_surprised(void *owner, struct peer *peer, const char *reason) {
    (void)owner, (void)peer, (void)reason;
}

static bool is_closed(const struct trial *trial) {
    return trial->problem.code == PROBLEM_OFFLINE;
}

static bool await_ready(struct trial *trial) {
    while (!is_closed(trial) && !wire_is_ready(&trial->wire))
        trial->turn(NEVER);
    return !is_closed(trial);
}

static void close_port(struct trial *trial) {
    if (trial->wire.link)
        wire_clear(&trial->wire);
    trial->wire.link = NULL;
    trial->wire.open = false;
}

static void dismiss_peer(struct trial *trial) {
    if (trial->wire.link)
        wire_dismiss(&trial->wire, &trial->peer);
    device_clear(&trial->peer.device);
}

void trial_clear(struct trial *trial) {
    dismiss_peer(trial);
    close_port(trial);
    config_free(trial->config);
}

/* The link of a bus is for one device; that of a serial line is for all at its rate. */
static bool port_fits(const struct wire *wire, const struct display_config *display) {
    return wire->link && wire->open && display->setup.transport == TRANSPORT_SERIAL &&
           wire->link->config->setup.baud == display->setup.baud &&
           wire->link->config->echo == display->echo;
}

static bool open_port(struct trial *trial, struct display_config *display) {
    static const struct wire_events events = {
        .ready = on_nothing,
        .closed = on_closed,
        .finished = on_finished,
        .reported = on_reported,
        .surprised = on_surprised,
    };
    if (port_fits(&trial->wire, display))
        return true;
    close_port(trial);
    wire_init(&trial->wire, display, NULL, &events, trial);
    wire_open(&trial->wire);
    while (!is_closed(trial) && !trial->wire.open)
        trial->turn(NEVER);
    return trial->wire.open;
}

/* Then the last config serves again, which spares a sweep a thousand parses. */
static bool is_next_slave(const struct trial *trial, const struct candidate *candidate) {
    const struct candidate *last = &trial->finding.candidate;
    return trial->config && trial->config->displays[0]->setup.transport == TRANSPORT_SERIAL &&
           last->protocol == candidate->protocol && last->baud == candidate->baud &&
           last->address != UNADDRESSED && candidate->address != UNADDRESSED;
}

/* Goes by the section that would be printed, so that what is tried is what the user gets. */
static struct display_config *configure(struct trial *trial, const struct candidate *candidate) {
    bool reused = is_next_slave(trial, candidate);
    trial->finding = (struct finding){.candidate = *candidate};
    if (reused) {
        trial->config->displays[0]->setup.address = candidate->address;
    } else {
        config_free(trial->config);
        trial->config = proposal_parse(&trial->finding, trial->port, &trial->problem);
    }
    return trial->config ? trial->config->displays[0] : NULL;
}

static bool prepare(struct trial *trial, const struct candidate *candidate) {
    dismiss_peer(trial);
    struct display_config *display = configure(trial, candidate);
    if (!display)
        return false;
    trial->problem = (struct problem){0};
    trial->peer.traffic = (struct traffic){0};
    trial->peer.name = display->protocol->name;
    if (!device_init(&trial->peer.device, display->protocol, &display->setup, &trial->problem) ||
        !open_port(trial, display))
        return false;
    trial->wire.timing.latency.delay = trial->latency;
    trial->wire.timing.latency.given = true;
    return true;
}

static bool start_job(struct trial *trial, enum job_kind kind) {
    struct device *device = &trial->peer.device;
    if (!await_ready(trial))
        return false;
    if (kind == JOB_HELLO)
        device->protocol->forget(device->state);
    wire_run(&trial->wire, &trial->peer, &(struct job){.kind = kind});
    return true;
}

/* Also waits out the silence that the device is owed, whatever is tried next. */
static bool run_job(struct trial *trial, enum job_kind kind) {
    return start_job(trial, kind) && await_ready(trial) && trial->outcome == OUTCOME_DONE;
}

static bool has_heard(const struct trial *trial) {
    const struct traffic *counts = &trial->peer.traffic;
    return counts->bytes_received > (trial->finding.candidate.echo ? counts->bytes_sent : 0);
}

static enum trial_outcome conclude(struct trial *trial, bool matched) {
    trial->heard_at = MAX(trial->heard_at, trial->wire.heard_at);
    if (is_closed(trial))
        return TRIAL_BROKEN;
    if (matched)
        return TRIAL_MATCH;
    return has_heard(trial) ? TRIAL_OTHER : TRIAL_SILENT;
}

static void wait_until(struct trial *trial, usec_t end) {
    while (!is_closed(trial) && clock_now() < end)
        trial->turn(end);
}

/* A device may still be digesting what others were sent, so a sound earns a second chance. */
static bool greet(struct trial *trial) {
    if (run_job(trial, JOB_HELLO))
        return true;
    return has_heard(trial) && run_job(trial, JOB_HELLO);
}

/*
 * Late answers to other candidates can pass for a greeting. Unless it is quick and the first sound
 * on the line, it is repeated when they have all come.
 */
static bool greet_again(struct trial *trial) {
    const struct link *link = trial->wire.link;
    usec_t start = clock_now();
    if (!run_job(trial, JOB_HELLO))
        return false;
    bool is_beyond_doubt = trial->heard_at == 0 && clock_now() - start < link->latency / 2;
    if (is_beyond_doubt || trial->has_matched || start >= trial->owed_until ||
        link->config->setup.transport != TRANSPORT_SERIAL)
        return true;
    wait_until(trial, clock_now() + LATENCY_LIMIT);
    return greet(trial);
}

/* Noise may pass for an answer once, so a greeting must work twice. */
enum trial_outcome trial_run(struct trial *trial, const struct candidate *candidate) {
    if (!prepare(trial, candidate))
        return TRIAL_UNOPENED;
    bool greeted = greet(trial) && greet_again(trial);
    usec_t round_trip = trial->wire.timing.round_trip;
    bool matched = greeted && run_job(trial, JOB_IDENTIFY);
    if (matched && trial->latency && round_trip < trial->latency)
        trial->latency = MAX(round_trip, 1);
    trial->has_matched |= matched;
    return conclude(trial, matched);
}

/* Takes the link's latency out of the first answer's time-out, once any echo has passed. */
static void hurry_exchange(struct trial *trial) {
    struct wire *wire = &trial->wire;
    const struct exchange *exchange = &wire->dialog.exchange;
    while (wire->in_flight && wire->echo.length > 0)
        trial->turn(NEVER);
    usec_t answer_time = exchange->wait + wire_time(&wire->link->config->setup, exchange->expect);
    if (wire->in_flight && wire->dialog.step == 0)
        timer_no_later_than(&wire->timer, MAX(wire->timing.sent_by, clock_now()) + answer_time +
                                              wire->link->jitter);
}

enum trial_outcome trial_glance(struct trial *trial, const struct candidate *candidate) {
    if (!prepare(trial, candidate))
        return TRIAL_UNOPENED;
    if (start_job(trial, JOB_HELLO))
        hurry_exchange(trial);
    await_ready(trial);
    return conclude(trial, false);
}

enum trial_outcome trial_linger(struct trial *trial) {
    if (!trial->wire.open)
        return TRIAL_UNOPENED;
    usec_t end = clock_now() + trial->wire.link->latency + trial->latency;
    trial->peer.traffic = (struct traffic){0};
    wait_until(trial, end);
    await_ready(trial);
    return conclude(trial, false);
}

static enum verdict judge_echo(void *state, struct dialog *dialog) {
    (void)state;
    if (memmem(dialog->input, dialog->input_length, echo_text, sizeof echo_text))
        return VERDICT_OK;
    return VERDICT_WAIT;
}

static bool plan_echo(void *state, struct dialog *dialog) {
    (void)state;
    if (dialog->step > 0)
        return false;
    exchange_append(&dialog->exchange, echo_text, sizeof echo_text);
    dialog->exchange.pause = ECHO_PAUSE;
    return exchange_expect(&dialog->exchange, sizeof echo_text, 0, judge_echo);
}

enum trial_outcome trial_echo(struct trial *trial, const struct candidate *candidate) {
    static const struct protocol loopback = {.plan = plan_echo};
    if (!prepare(trial, candidate))
        return TRIAL_UNOPENED;
    trial->peer.device.protocol = &loopback;
    return conclude(trial, run_job(trial, JOB_CHECK));
}
