#include "daemon/port/course.h"

#include "daemon/base/log.h"
#include "daemon/port/failure.h"

/* A line is quiet after three bytes' time and this, for USB adapters hold input for 16 ms. */
#define SETTLE_TIME (20 * MSEC)
#define SETTLE_LIMIT (1500 * MSEC)

static const struct setup *setup_of(const struct wire *wire) {
    return &wire->link->config->setup;
}

static bool is_serial(const struct wire *wire) {
    return setup_of(wire)->transport == TRANSPORT_SERIAL;
}

void course_keep_quiet_until(struct wire *wire, usec_t when) {
    wire->quiet_until = MAX(wire->quiet_until, when);
    timer_at(&wire->timer, wire->quiet_until);
}

void course_await_silence(struct wire *wire) {
    usec_t silent = timing_heard_by(&wire->timing) + SETTLE_TIME + wire_time(setup_of(wire), 3);
    course_keep_quiet_until(wire, MIN(silent, wire->settle_limit));
}

void course_settle(struct wire *wire) {
    wire->dialog.input_length = 0;
    buffer_free(&wire->echo);
    if (is_serial(wire)) {
        wire->settle_limit = timing_heard_by(&wire->timing) + SETTLE_LIMIT;
        course_await_silence(wire);
    } else {
        course_keep_quiet_until(wire, clock_now());
    }
}

static void pass_on_report(struct wire *wire) {
    wire->events->reported(wire->owner, wire->peer, &wire->dialog.report);
    dialog_clear_report(&wire->dialog);
}

void course_finish(struct wire *wire, enum job_outcome outcome) {
    wire->running = wire->in_flight = wire->doubted = false;
    if (wire->open)
        course_keep_quiet_until(wire, clock_now());
    wire->events->finished(wire->owner, wire->peer, outcome, &wire->dialog);
}

void course_abandon_exchange(struct wire *wire) {
    const struct exchange *exchange = &wire->dialog.exchange;
    if (wire->in_flight) {
        usec_t silence = exchange->expect ? 0 : exchange->wait + timing_jitter(&wire->timing);
        course_keep_quiet_until(wire,
                                MAX(clock_now(), wire->timing.sent_by + silence) + exchange->pause);
    }
    wire->in_flight = false;
    course_settle(wire);
}

void course_lose_step(struct wire *wire) {
    arrears_note_garble(&wire->timing.arrears);
    course_abandon_exchange(wire);
    if (wire->running)
        course_finish(wire, OUTCOME_LOST);
    else
        wire->events->surprised(wire->owner, wire->peer, wire->dialog.problem.message);
}

void course_time_out(struct wire *wire) {
    wire->peer->traffic.timeouts++;
    failure_describe_silence(wire->link->config, wire->job_answered, &wire->dialog);
    wire->dialog.input_length = 0;
    buffer_free(&wire->echo);
    course_keep_quiet_until(wire, clock_now() + wire->dialog.exchange.pause);
    course_finish(wire, OUTCOME_LOST);
}

void course_transmit(struct wire *wire) {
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

void course_plan_exchange(struct wire *wire) {
    struct device *device = &wire->peer->device;
    wire->dialog.now = clock_moment();
    wire->dialog.bus = wire->link->bus;
    wire->first_tried_at = NEVER;
    dialog_begin_exchange(&wire->dialog);
    bool planned = device->protocol->plan(device->state, &wire->dialog);
    pass_on_report(wire);
    if (!planned)
        course_finish(wire, OUTCOME_DONE);
    else if (wire->quiet_until > clock_now())
        timer_at(&wire->timer, wire->quiet_until);
    else
        course_transmit(wire);
}

enum verdict course_overhear(struct wire *wire) {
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
    if (course_overhear(wire) == VERDICT_LOST)
        course_lose_step(wire);
    else if (verdict == VERDICT_OK)
        course_plan_exchange(wire);
    else
        course_finish(wire, OUTCOME_REFUSED);
}

void course_follow(struct wire *wire, enum verdict verdict) {
    pass_on_report(wire);
    if (verdict == VERDICT_LOST)
        course_lose_step(wire);
    else if (verdict != VERDICT_WAIT)
        end_exchange(wire, verdict);
    else if (wire->dialog.expired)
        course_time_out(wire);
}

void course_judge_piece(struct wire *wire, const uint8_t *bytes, size_t length) {
    if (!wire->exchange_answered)
        timer_at(&wire->timer, timing_note_answer(&wire->timing, &wire->dialog.exchange, length));
    wire->job_answered = wire->exchange_answered = true;
    wire->dialog.now = clock_moment();
    wire->dialog.expired = false;
    course_follow(
        wire, strays_judge(&wire->strays, &wire->dialog, wire->peer->device.state, bytes, length));
}

void course_judge_at_last(struct wire *wire) {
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
    course_follow(wire, verdict);
}
