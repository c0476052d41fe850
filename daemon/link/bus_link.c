/* A device on a bus, with any GPIO lines. The bus's worker makes the calls. */
#include <assert.h>
#include <stdio.h>

#include "daemon/base/log.h"
#include "daemon/link/bus.h"
#include "daemon/link/link.h"

struct bus_link {
    struct link link;
    struct bus_member member;
    struct problem fault; /* why it last broke */
    struct log_memory warnings;
};

static void check_clock(struct bus_link *self) {
    const struct display_config *config = self->link.config;
    const struct wiring *wiring = &config->protocol->wiring;
    unsigned clock = self->link.bus.clock;
    bool fast = clock > wiring->bus_clock;
    if (fast || (clock > 0 && clock < wiring->bus_clock_min))
        log_once(&self->warnings, LOG_WARNING, config->name,
                 "%s runs at %u Hz, but this device takes at %s %u Hz; on a Raspberry Pi, put "
                 "dtparam=i2c_arm_baudrate=%u in config.txt and reboot",
                 config->port, clock, fast ? "most" : "least",
                 fast ? wiring->bus_clock : wiring->bus_clock_min, wiring->bus_clock);
}

static void on_reply(void *owner, const struct bus_reply *reply) {
    struct bus_link *self = owner;
    struct link *link = &self->link;
    link->bus = reply->facts;
    switch (reply->kind) {
    case REPLY_OPENED:
        check_clock(self);
        link->events->opened(link->owner);
        break;
    case REPLY_TRANSFERRED:
        link->events->transferred(link->owner, reply->result, reply->answer, reply->length);
        break;
    case REPLY_POLLED:
        link->events->polled(link->owner, reply->result, reply->answer, reply->length);
        break;
    case REPLY_BROKEN:
        self->fault = reply->problem;
        link->events->closed(link->owner, self->fault.message);
    }
}

static struct gpio_line pair_line(const char *key, const char *chip, unsigned line) {
    AUTO_FREE char *name = must_format("%s:%u", chip, line);
    return gpio_line_of(&(struct gpio){key, name});
}

static void node_take_pair(struct bus_node *node, struct gpio_pair pair) {
    node->address = (int)pair.clk;
    node->outputs[PAIR_CLK] = pair_line("clk", node->path, pair.clk);
    node->outputs[PAIR_DIO] = pair_line("dio", node->path, pair.dio);
}

static void bus_link_open(struct link *link) {
    struct bus_link *self = (struct bus_link *)link;
    const struct setup *setup = &link->config->setup;
    self->member.path = link->config->port;
    if (!bus_join(&self->member)) {
        link->events->closed(link->owner, self->fault.message);
        return;
    }
    struct bus_order order = {
        .kind = ORDER_OPEN,
        .open.node = {.transport = setup->transport,
                      .address = setup->address,
                      .clock = setup->baud},
    };
    snprintf(order.open.node.path, MAX_NODE_PATH, "%s", link->config->port);
    order.open.event = gpio_line_of(&link->gpios.event);
    for (size_t i = 0; i < MAX_GPIO_OUTPUTS; i++)
        order.open.node.outputs[i] = gpio_line_of(&link->gpios.outputs[i]);
    if (setup->transport == TRANSPORT_GPIO)
        node_take_pair(&order.open.node, link->gpios.pair);
    bus_send(&self->member, &order);
}

static void bus_link_close(struct link *link) {
    bus_leave(&((struct bus_link *)link)->member);
}

static void bus_link_send(struct link *link, const struct exchange *exchange) {
    assert(exchange->header <= exchange->length && !(exchange->divisible && exchange->patience));
    assert(!exchange->message_length ||
           (exchange->length % exchange->message_length == 0 && !exchange->expect &&
            exchange->length / exchange->message_length <= MAX_MESSAGES));
    bus_send(&((struct bus_link *)link)->member,
             &(struct bus_order){.kind = ORDER_TRANSFER, .exchange = *exchange});
}

static void bus_link_poll(struct link *link, const struct standing_poll *poll, usec_t not_before) {
    bus_send(&((struct bus_link *)link)->member,
             &(struct bus_order){.kind = ORDER_POLL, .stand = {*poll, not_before}});
}

struct link *bus_link_new(void) {
    static const struct link_ops ops = {
        .open = bus_link_open,
        .close = bus_link_close,
        .send = bus_link_send,
        .poll = bus_link_poll,
    };
    struct bus_link *self = must_allocate(sizeof *self);
    self->link.ops = &ops;
    self->member = (struct bus_member){.replied = on_reply, .owner = self};
    return &self->link;
}
