#include "daemon/link/emulator_link.h"

#include <stdlib.h>

#include "daemon/base/timer.h"
#include "daemon/link/poller.h"

/* Not zero, or a virtual clock would stand still for a test that looks at the cable in a loop. */
#define POKE_DELAY MSEC
#define UNPLUGGED "the emulator's cable is unplugged"

/* On a bus, it has had its effect and waits for its time to be over. */
struct transfer {
    usec_t end; /* NEVER while there is none */
    enum transfer_result result;
    uint8_t answer[MAX_HEARD];
    size_t length;
};

struct emulator_link {
    struct link base;
    struct cable *cable;
    struct timer timer;
    bool open, unplugged;
    bool pin_was_high;
    struct poller poller;
    struct transfer sent, polled;
    struct exchange *waiting; /* for the poll to get through; or NULL */
};

static usec_t next_event(const struct emulator_link *link) {
    return MIN(MIN(cable_next_event(link->cable), poller_next(&link->poller)),
               MIN(link->sent.end, link->polled.end));
}

static void transfer_run(struct emulator_link *link, const struct exchange *exchange,
                         struct transfer *transfer) {
    transfer->result =
        cable_transfer(link->cable, link->base.config->setup.address, exchange, transfer->answer);
    transfer->length = transfer->result == TRANSFER_DONE ? exchange->expect : 0;
    transfer->end = cable_now(link->cable);
}

static void report_bytes(struct emulator_link *link) {
    uint8_t bytes[256];
    for (size_t length; (length = cable_read(link->cable, bytes, sizeof bytes));)
        if (link->open)
            link->base.events->received(link->base.owner, bytes, length);
}

static void report_transfer(struct emulator_link *link, struct transfer *transfer) {
    const struct link_events *events = link->base.events;
    if (transfer->end > clock_now())
        return;
    transfer->end = NEVER;
    (transfer == &link->sent ? events->transferred : events->polled)(
        link->base.owner, transfer->result, transfer->answer, transfer->length);
}

static void check_pin(struct emulator_link *link) {
    bool high =
        link->poller.standing && link->base.gpios.event.name && cable_event_pin(link->cable);
    if (high && !link->pin_was_high)
        poller_hasten(&link->poller);
    link->pin_was_high = high;
}

static void drop_waiting(struct emulator_link *link) {
    free(link->waiting);
    link->waiting = NULL;
}

static void run_on_bus(struct emulator_link *link, const struct exchange *exchange) {
    poller_end(&link->poller);
    transfer_run(link, exchange, &link->sent);
    drop_waiting(link);
}

static void run_due_poll(struct emulator_link *link) {
    struct transfer *polled = &link->polled;
    check_pin(link);
    if (poller_next(&link->poller) > clock_now())
        return;
    usec_t start = cable_now(link->cable);
    transfer_run(link, &link->poller.poll.exchange, polled);
    if (!poller_note(&link->poller, start, polled->end, polled->result, polled->answer))
        polled->end = NEVER;
    check_pin(link);
    if (link->waiting && !poller_goes_first(&link->poller))
        run_on_bus(link, link->waiting);
}

static void collect(struct link *base) {
    struct emulator_link *link = (struct emulator_link *)base;
    cable_advance(link->cable, clock_now());
    report_bytes(link);
    report_transfer(link, &link->polled);
    report_transfer(link, &link->sent);
    run_due_poll(link);
    timer_at(&link->timer, next_event(link));
}

static void on_timer(void *link) {
    collect(link);
}

static void open_link(struct link *base) {
    struct emulator_link *link = (struct emulator_link *)base;
    collect(base);
    link->open = !link->unplugged;
    if (link->open)
        base->events->opened(base->owner);
    else
        base->events->closed(base->owner, UNPLUGGED);
}

static void close_link(struct link *base) {
    struct emulator_link *link = (struct emulator_link *)base;
    link->open = false;
    link->sent.end = link->polled.end = NEVER;
    poller_end(&link->poller);
    drop_waiting(link);
}

static void send_exchange(struct link *base, const struct exchange *exchange) {
    struct emulator_link *link = (struct emulator_link *)base;
    const struct setup *setup = &base->config->setup;
    cable_advance(link->cable, clock_now());
    if (setup->transport == TRANSPORT_SERIAL)
        cable_write(link->cable, exchange->bytes, exchange->length);
    else if (poller_goes_first(&link->poller))
        link->waiting = must_copy(exchange, sizeof *exchange);
    else
        run_on_bus(link, exchange);
    timer_no_later_than(&link->timer, next_event(link));
}

static void begin_poll(struct link *base, const struct standing_poll *poll, usec_t not_before) {
    struct emulator_link *link = (struct emulator_link *)base;
    poller_begin(&link->poller, poll, not_before);
    link->pin_was_high = false;
    run_due_poll(link);
    timer_no_later_than(&link->timer, next_event(link));
}

static void release(struct link *base) {
    struct emulator_link *link = (struct emulator_link *)base;
    timer_stop(&link->timer);
    cable_free(link->cable);
}

struct link *emulator_link_new(const struct display_config *config) {
    static const struct link_ops ops = {
        .open = open_link,
        .close = close_link,
        .send = send_exchange,
        .poll = begin_poll,
        .collect = collect,
        .release = release,
    };
    struct emulator_link *link = must_allocate(sizeof *link);
    link->base = (struct link){.ops = &ops, .latency = 10 * MSEC};
    link->cable = cable_new(&config->setup, config->echo, clock_now());
    cable_set_quirks(link->cable, &config->cable_quirks);
    link->sent.end = link->polled.end = NEVER;
    timer_init(&link->timer, on_timer, link);
    return &link->base;
}

struct cable *emulator_link_cable(struct link *base) {
    struct emulator_link *link = (struct emulator_link *)base;
    cable_advance(link->cable, clock_now());
    timer_no_later_than(&link->timer, clock_now() + POKE_DELAY);
    return link->cable;
}

void emulator_link_plug(struct link *base, bool plugged) {
    struct emulator_link *link = (struct emulator_link *)base;
    link->unplugged = !plugged;
    if (link->open && !plugged) {
        close_link(base);
        base->events->closed(base->owner, UNPLUGGED);
    }
}
