#include "daemon/port/wire.h"

#include <assert.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/port/failure.h"

/* A line counts as quiet after three bytes' time and this, for USB adapters hold input for 16 ms.
 */
#define SETTLE_TIME (20 * MSEC)
#define SETTLE_LIMIT (1500 * MSEC)
/* A busy device is tried again after a quarter of the time that it has refused for so far. */
#define REFUSAL_BACKOFF 4

static const struct setup *setup_of(const struct wire *wire) {
    return &wire->link->config->setup;
}

static bool is_serial(const struct wire *wire) {
    return setup_of(wire)->transport == TRANSPORT_SERIAL;
}

static void keep_quiet_until(struct wire *wire, usec_t when) {
    wire->quiet_until = MAX(wire->quiet_until, when);
    timer_at(&wire->timer, wire->quiet_until);
}

static void await_silence(struct wire *wire) {
    usec_t silent = timing_heard_by(&wire->timing) + SETTLE_TIME + wire_time(setup_of(wire), 3);
    keep_quiet_until(wire, MIN(silent, wire->settle_limit));
}

/* Waits out whatever the device is still saying. */
static void settle(struct wire *wire) {
    wire->dialog.input_length = 0;
    buffer_free(&wire->echo);
    if (is_serial(wire)) {
        wire->settle_limit = timing_heard_by(&wire->timing) + SETTLE_LIMIT;
        await_silence(wire);
    } else {
        keep_quiet_until(wire, clock_now());
    }
}

static void pass_on_report(struct wire *wire) {
    wire->events->reported(wire->owner, wire->peer, &wire->dialog.report);
    dialog_clear_report(&wire->dialog);
}

static void finish(struct wire *wire, enum job_outcome outcome) {
    wire->running = wire->in_flight = wire->doubted = false;
    if (wire->open)
        keep_quiet_until(wire, clock_now());
    wire->events->finished(wire->owner, wire->peer, outcome, &wire->dialog);
}

/* An exchange that is cut short still owes the device its silences. */
static void abandon_exchange(struct wire *wire) {
    const struct exchange *exchange = &wire->dialog.exchange;
    if (wire->in_flight) {
        usec_t silence = exchange->expect ? 0 : exchange->wait + timing_jitter(&wire->timing);
        keep_quiet_until(wire, MAX(clock_now(), wire->timing.sent_by + silence) + exchange->pause);
    }
    wire->in_flight = false;
    settle(wire);
}

static void lose_step(struct wire *wire) {
    arrears_note_garble(&wire->timing.arrears);
    abandon_exchange(wire);
    if (wire->running)
        finish(wire, OUTCOME_LOST);
    else
        wire->events->surprised(wire->owner, wire->peer, wire->dialog.problem.message);
}

static void time_out(struct wire *wire) {
    wire->peer->traffic.timeouts++;
    failure_describe_silence(wire->link->config, wire->job_answered, &wire->dialog);
    wire->dialog.input_length = 0;
    buffer_free(&wire->echo);
    keep_quiet_until(wire, clock_now() + wire->dialog.exchange.pause);
    finish(wire, OUTCOME_LOST);
}

static void transmit(struct wire *wire) {
    const struct exchange *exchange = &wire->dialog.exchange;
    wire->in_flight = true;
    wire->exchange_answered = false;
    strays_begin_exchange(&wire->strays);
    wire->first_tried_at = MIN(wire->first_tried_at, clock_now());
    wire->peer->traffic.bytes_sent += exchange->length;
    log_bytes(wire->peer->name, "sent", exchange->bytes, exchange->length);
    if (wire->link->config->echo)
        buffer_add(&wire->echo, exchange->bytes, exchange->length);
    if (exchange->length || !is_serial(wire))
        wire->link->ops->send(wire->link, exchange);
    /* Timed from after the write, so that a silence is never cut short by our own lateness. */
    usec_t deadline = timing_note_sent(&wire->timing, exchange);
    if (wire->in_flight)
        timer_at(&wire->timer, deadline);
}

static void plan_exchange(struct wire *wire) {
    struct device *device = &wire->peer->device;
    wire->dialog.now = clock_moment();
    wire->dialog.bus = wire->link->bus;
    wire->first_tried_at = NEVER;
    dialog_begin_exchange(&wire->dialog);
    bool planned = device->protocol->plan(device->state, &wire->dialog);
    pass_on_report(wire);
    if (!planned)
        finish(wire, OUTCOME_DONE);
    else if (wire->quiet_until > clock_now())
        timer_at(&wire->timer, wire->quiet_until);
    else
        transmit(wire);
}

static enum verdict overhear(struct wire *wire) {
    if (!wire->peer || wire->dialog.input_length == 0) {
        wire->dialog.input_length = 0;
        return VERDICT_OK;
    }
    wire->dialog.now = clock_moment();
    enum verdict verdict = device_overhear(&wire->peer->device, &wire->dialog);
    pass_on_report(wire);
    return verdict;
}

static void end_exchange(struct wire *wire, enum verdict verdict) {
    const struct exchange *exchange = &wire->dialog.exchange;
    wire->in_flight = false;
    timer_stop(&wire->timer);
    wire->quiet_until = clock_now() + exchange->pause + (is_serial(wire) ? 0 : exchange->wait);
    if (!is_serial(wire))
        wire->dialog.input_length = 0;
    if (overhear(wire) == VERDICT_LOST)
        lose_step(wire);
    else if (verdict == VERDICT_OK)
        plan_exchange(wire);
    else
        finish(wire, OUTCOME_REFUSED);
}

static void follow(struct wire *wire, enum verdict verdict) {
    pass_on_report(wire);
    if (verdict == VERDICT_LOST)
        lose_step(wire);
    else if (verdict != VERDICT_WAIT)
        end_exchange(wire, verdict);
    else if (wire->dialog.expired)
        time_out(wire);
}

static void judge_piece(struct wire *wire, const uint8_t *bytes, size_t length) {
    if (!wire->exchange_answered)
        timer_at(&wire->timer, timing_note_answer(&wire->timing, &wire->dialog.exchange, length));
    wire->job_answered = wire->exchange_answered = true;
    wire->dialog.now = clock_moment();
    wire->dialog.expired = false;
    follow(wire,
           strays_judge(&wire->strays, &wire->dialog, wire->peer->device.state, bytes, length));
}

static void judge_at_last(struct wire *wire) {
    /* A sounding has waited out any link, so what it did not hear was never said. */
    if (is_serial(wire) && wire->dialog.exchange.expect && !wire->exchange_answered &&
        wire->timing.allowance != ALLOW_SOUNDING)
        arrears_note_silence(&wire->timing.arrears, wire->timing.sent_by);
    wire->dialog.now = clock_moment();
    wire->dialog.expired = true;
    enum verdict verdict =
        strays_judge_expired(&wire->strays, &wire->dialog, wire->peer->device.state);
    if (wire->dialog.job.kind == JOB_HELLO && wire->timing.allowance != ALLOW_SHORT)
        wire->dialog.exchange.pause +=
            arrears_stagger(&wire->timing.arrears, clock_now() - wire->first_tried_at);
    follow(wire, verdict);
}

/* Takes our own bytes off the front of the input. False if they came back changed. */
static bool strip_echo(struct wire *wire, const uint8_t **bytes, size_t *length) {
    size_t own = MIN(*length, wire->echo.length);
    if (own && memcmp(*bytes, wire->echo.data, own) != 0)
        return false;
    buffer_drop(&wire->echo, own);
    *bytes += own;
    *length -= own;
    return true;
}

static void lose_echo(struct wire *wire) {
    dialog_lose(&wire->dialog, "the port did not echo what was sent; check the echo key");
    lose_step(wire);
}

static void note_input(struct wire *wire, const uint8_t *bytes, size_t length) {
    if (!wire->peer)
        return;
    wire->peer->traffic.bytes_received += length;
    log_bytes(wire->peer->name, "received", bytes, length);
}

static void on_received(void *owner, const uint8_t *bytes, size_t length) {
    struct wire *wire = owner;
    note_input(wire, bytes, length);
    bool echoed = strip_echo(wire, &bytes, &length);
    strays_note_input(&wire->strays, bytes, length);
    if (length)
        wire->heard_at = clock_now();
    if (!echoed) {
        lose_echo(wire);
        return;
    }
    if (length && !(wire->in_flight && wire->dialog.exchange.expect))
        arrears_note_garble(&wire->timing.arrears);
    if (wire->settle_limit) {
        dialog_feed(&wire->dialog, bytes, length);
        overhear(wire); /* for its key presses; the state is in doubt already */
        if (clock_now() < wire->settle_limit)
            await_silence(wire);
    } else if (wire->in_flight && wire->dialog.exchange.expect) {
        if (length)
            judge_piece(wire, bytes, length);
    } else {
        strays_feed_unasked(&wire->strays, &wire->dialog, bytes, length);
        if (overhear(wire) == VERDICT_LOST)
            lose_step(wire);
    }
}

static void refuse_length(struct wire *wire) {
    dialog_refuse(&wire->dialog,
                  "%s: the adapter refuses a write of %zu bytes, which this device needs in one "
                  "piece; use another adapter",
                  wire->link->config->port, wire->dialog.exchange.length);
    end_exchange(wire, VERDICT_REFUSED);
}

static void on_transferred(void *owner, enum transfer_result result, const uint8_t *bytes,
                           size_t length) {
    struct wire *wire = owner;
    usec_t refused_for = clock_now() - wire->first_tried_at;
    if (wire->doubted) {
        lose_step(wire);
    } else if (result == TRANSFER_DONE) {
        note_input(wire, bytes, length);
        dialog_feed(&wire->dialog, bytes, length);
        wire->job_answered = true;
        judge_at_last(wire);
    } else if (result == TRANSFER_TOO_LONG) {
        refuse_length(wire);
    } else if (refused_for < wire->dialog.exchange.patience) {
        wire->in_flight = false;
        exchange_lengthen_select_wait(&wire->dialog.exchange);
        keep_quiet_until(wire, clock_now() + refused_for / REFUSAL_BACKOFF);
    } else {
        time_out(wire);
    }
}

void wire_stand_poll(struct wire *wire) {
    const struct device *device = &wire->peer->device;
    struct standing_poll poll = {0};
    if (device->protocol->plan_poll &&
        device->protocol->plan_poll(device->state, &device->capabilities, &poll))
        wire->link->ops->poll(wire->link, &poll, wire->quiet_until);
}

static bool accept_poll(struct wire *wire, enum transfer_result result, const uint8_t *bytes,
                        size_t length) {
    if (result != TRANSFER_DONE) {
        wire->peer->traffic.timeouts++;
        return problem_set(&wire->dialog.problem, PROBLEM_TIMEOUT, "no answer on %s to a poll",
                           wire->link->config->port);
    }
    note_input(wire, bytes, length);
    dialog_feed(&wire->dialog, bytes, length);
    return overhear(wire) != VERDICT_LOST;
}

static void on_polled(void *owner, enum transfer_result result, const uint8_t *bytes,
                      size_t length) {
    struct wire *wire = owner;
    bool accepted = accept_poll(wire, result, bytes, length);
    wire->dialog.input_length = 0;
    if (accepted && !wire->running)
        wire_stand_poll(wire);
    else if (!accepted && wire->in_flight)
        wire->doubted = true;
    else if (!accepted)
        lose_step(wire);
}

static void on_opened(void *owner) {
    struct wire *wire = owner;
    wire->open = true;
    settle(wire);
}

static void on_closed(void *owner, const char *reason) {
    struct wire *wire = owner;
    wire->open = false;
    abandon_exchange(wire);
    timer_stop(&wire->timer);
    if (wire->running) {
        problem_set(&wire->dialog.problem, PROBLEM_OFFLINE, "%s", reason);
        finish(wire, OUTCOME_LOST);
    }
    wire->events->closed(wire->owner, reason);
}

static void on_deadline(struct wire *wire) {
    if (!is_serial(wire)) {
        wire->link->ops->close(wire->link);
        on_closed(wire, "the bus is stuck: a transfer did not end; check the wiring");
    } else if (wire->echo.length > MAX_EXCHANGE) {
        lose_echo(wire);
    } else {
        judge_at_last(wire);
    }
}

static void on_timer(void *context) {
    struct wire *wire = context;
    if (wire->link->ops->collect && (wire->running || wire->settle_limit))
        wire->link->ops->collect(wire->link);
    if (!wire->open || timer_is_running(&wire->timer))
        return; /* what was collected has moved things on */
    if (wire->settle_limit) {
        wire->dialog.input_length = 0;
        strays_note_garble(&wire->strays);
    }
    wire->settle_limit = 0;
    if (wire->in_flight)
        on_deadline(wire);
    else if (wire->running)
        transmit(wire);
    else
        wire->events->ready(wire->owner);
}

void wire_init(struct wire *wire, struct display_config *config, const struct gpios *gpios,
               const struct wire_events *events, void *owner) {
    static const struct link_events link_events = {
        .opened = on_opened,
        .closed = on_closed,
        .received = on_received,
        .transferred = on_transferred,
        .polled = on_polled,
    };
    *wire = (struct wire){.events = events, .owner = owner};
    wire->link = link_new(config, gpios, &link_events, wire);
    timing_init(&wire->timing, wire->link);
    timer_init(&wire->timer, on_timer, wire);
}

void wire_clear(struct wire *wire) {
    timer_stop(&wire->timer);
    link_free(wire->link);
    buffer_free(&wire->echo);
}

void wire_open(struct wire *wire) {
    wire->link->ops->open(wire->link);
}

bool wire_is_ready(const struct wire *wire) {
    return wire->open && !wire->running && !timer_is_running(&wire->timer);
}

void wire_run(struct wire *wire, struct peer *peer, const struct job *job) {
    assert(wire_is_ready(wire));
    if (peer != wire->peer) {
        wire->dialog.interrupted = true;
        wire->dialog.input_length = 0;
    }
    wire->peer = peer;
    wire->running = true;
    wire->job_answered = false;
    wire->timing.round_trip = NEVER;
    dialog_begin_job(&wire->dialog, job, &peer->device.capabilities);
    plan_exchange(wire);
}

void wire_await_owed(struct wire *wire) {
    settle(wire);
    keep_quiet_until(wire, arrears_end(&wire->timing.arrears));
    arrears_clear(&wire->timing.arrears);
}

void wire_dismiss(struct wire *wire, struct peer *peer) {
    if (wire->peer != peer)
        return;
    if (wire->running || wire->echo.length)
        abandon_exchange(wire);
    wire->running = false;
    wire->peer = NULL;
}
