#include "daemon/port/wire.h"

#include <assert.h>
#include <string.h>

#include "daemon/base/log.h"

/* A busy device is tried again after a quarter of the time that it has refused for so far. */
#define REFUSAL_BACKOFF 4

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
    course_lose_step(wire);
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
        course_overhear(wire); /* for its key presses; the state is in doubt already */
        if (clock_now() < wire->settle_limit)
            course_await_silence(wire);
    } else if (wire->in_flight && wire->dialog.exchange.expect) {
        if (length)
            course_judge_piece(wire, bytes, length);
    } else {
        strays_feed_unasked(&wire->strays, &wire->dialog, bytes, length);
        if (course_overhear(wire) == VERDICT_LOST)
            course_lose_step(wire);
    }
}

static void refuse_length(struct wire *wire) {
    dialog_refuse(&wire->dialog,
                  "%s: the adapter refuses a write of %zu bytes, which this device needs in one "
                  "piece; use another adapter",
                  wire->link->config->port, wire->dialog.exchange.length);
    course_follow(wire, VERDICT_REFUSED);
}

static void on_transferred(void *owner, enum transfer_result result, const uint8_t *bytes,
                           size_t length) {
    struct wire *wire = owner;
    usec_t refused_for = clock_now() - wire->first_tried_at;
    if (wire->doubted) {
        course_lose_step(wire);
    } else if (result == TRANSFER_DONE) {
        note_input(wire, bytes, length);
        dialog_feed(&wire->dialog, bytes, length);
        wire->job_answered = true;
        course_judge_at_last(wire);
    } else if (result == TRANSFER_TOO_LONG) {
        refuse_length(wire);
    } else if (refused_for < wire->dialog.exchange.patience) {
        wire->in_flight = false;
        exchange_lengthen_select_wait(&wire->dialog.exchange);
        course_keep_quiet_until(wire, clock_now() + refused_for / REFUSAL_BACKOFF);
    } else {
        course_time_out(wire);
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
    return course_overhear(wire) != VERDICT_LOST;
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
        course_lose_step(wire);
}

static void on_opened(void *owner) {
    struct wire *wire = owner;
    wire->open = true;
    course_settle(wire);
}

static void on_closed(void *owner, const char *reason) {
    struct wire *wire = owner;
    wire->open = false;
    course_abandon_exchange(wire);
    timer_stop(&wire->timer);
    if (wire->running) {
        problem_set(&wire->dialog.problem, PROBLEM_OFFLINE, "%s", reason);
        course_finish(wire, OUTCOME_LOST);
    }
    wire->events->closed(wire->owner, reason);
}

static void on_deadline(struct wire *wire) {
    if (wire->link->config->setup.transport != TRANSPORT_SERIAL) {
        wire->link->ops->close(wire->link);
        on_closed(wire, "the bus is stuck: a transfer did not end; check the wiring");
    } else if (wire->echo.length > MAX_EXCHANGE) {
        lose_echo(wire);
    } else {
        course_judge_at_last(wire);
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
        course_transmit(wire);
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
    course_plan_exchange(wire);
}

void wire_await_owed(struct wire *wire) {
    course_settle(wire);
    course_keep_quiet_until(wire, arrears_end(&wire->timing.arrears));
    arrears_clear(&wire->timing.arrears);
}

void wire_dismiss(struct wire *wire, struct peer *peer) {
    if (wire->peer != peer)
        return;
    if (wire->running || wire->echo.length)
        course_abandon_exchange(wire);
    wire->running = false;
    wire->peer = NULL;
}
