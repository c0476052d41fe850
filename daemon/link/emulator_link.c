#include "daemon/link/emulator_link.h"

#include "daemon/base/timer.h"

/* Not zero, or a virtual clock would stand still for a test that looks at the cable in a loop. */
#define POKE_DELAY MSEC
#define UNPLUGGED "the emulator's cable is unplugged"

struct emulator_link {
    struct link base;
    struct cable *cable;
    struct timer timer;
    bool open, unplugged;
    bool pin_reported;

    usec_t transfer_end; /* NEVER while there is none */
    enum transfer_result result;
    uint8_t answer[MAX_HEARD];
    size_t answer_length;
};

static void schedule(struct emulator_link *link) {
    timer_at(&link->timer, MIN(cable_next_event(link->cable), link->transfer_end));
}

static void report_bytes(struct emulator_link *link) {
    uint8_t bytes[256];
    for (size_t length; (length = cable_read(link->cable, bytes, sizeof bytes));)
        if (link->open)
            link->base.events->received(link->base.owner, bytes, length);
}

static void report_transfer(struct emulator_link *link) {
    if (link->transfer_end > clock_now())
        return;
    link->transfer_end = NEVER;
    link->pin_reported = false;
    link->base.events->transferred(link->base.owner, link->result, link->answer,
                                   link->result == TRANSFER_DONE ? link->answer_length : 0);
}

static void report_pin(struct emulator_link *link) {
    bool high = link->open && link->base.event_gpio && cable_event_pin(link->cable);
    bool rose = high && !link->pin_reported;
    link->pin_reported = high;
    if (rose)
        link->base.events->attention(link->base.owner);
}

static void collect(struct link *base) {
    struct emulator_link *link = (struct emulator_link *)base;
    cable_advance(link->cable, clock_now());
    report_bytes(link);
    report_transfer(link);
    report_pin(link);
    schedule(link);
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
    link->transfer_end = NEVER;
}

static void send_exchange(struct link *base, const struct exchange *exchange) {
    struct emulator_link *link = (struct emulator_link *)base;
    const struct setup *setup = &base->config->setup;
    cable_advance(link->cable, clock_now());
    if (setup->transport == TRANSPORT_SERIAL) {
        cable_write(link->cable, exchange->bytes, exchange->length);
    } else {
        link->result = cable_transfer(link->cable, setup->address, exchange, link->answer);
        link->answer_length = exchange->expect;
        link->transfer_end = cable_now(link->cable);
    }
    timer_no_later_than(&link->timer, MIN(cable_next_event(link->cable), link->transfer_end));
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
        .collect = collect,
        .release = release,
    };
    struct emulator_link *link = must_allocate(sizeof *link);
    link->base = (struct link){.ops = &ops, .latency = 10 * MSEC};
    link->cable = cable_new(&config->setup, config->echo, clock_now());
    cable_set_quirks(link->cable, &config->cable_quirks);
    link->transfer_end = NEVER;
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
