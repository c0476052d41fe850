/* I2C and SPI, with an optional event pin. Workers make the calls; this is the loop's side. */
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/base/worker.h"
#include "daemon/link/bus_node.h"
#include "daemon/link/event_pin.h"
#include "daemon/link/link.h"

#define OPEN_LIMIT (5 * SECOND)

struct bus_link {
    struct link link;
    struct worker *bus, *pin; /* NULL while closed */
    bool open;
    struct timer open_limit;
    struct log_memory warnings;
};

static void bus_link_close(struct link *link) {
    struct bus_link *self = (struct bus_link *)link;
    worker_free(self->bus);
    worker_free(self->pin);
    self->bus = self->pin = NULL;
    self->open = false;
    timer_stop(&self->open_limit);
}

static void break_link(struct bus_link *self, const char *reason) {
    AUTO_FREE char *copy = must_copy_text(reason); /* it may lie in a worker's memory */
    bus_link_close(&self->link);
    self->link.events->closed(self->link.owner, copy);
}

static void on_open_limit(void *context) {
    struct bus_link *self = context;
    AUTO_FREE char *reason =
        must_format("%s: opening it takes too long; is the bus stuck?", self->link.config->port);
    break_link(self, reason);
}

static void call_pin(struct bus_link *self) {
    if (self->pin && !worker_is_busy(self->pin))
        worker_call(self->pin, self->link.event_gpio, strlen(self->link.event_gpio) + 1);
}

static void finish_opening(struct bus_link *self) {
    timer_stop(&self->open_limit);
    self->open = true;
    call_pin(self);
    self->link.events->opened(self->link.owner);
}

static void on_pin_done(void *context, const struct buffer *response) {
    struct bus_link *self = context;
    if (!response)
        break_link(self, "the process that watches the event pin has ended");
    else if (response->length > 0)
        break_link(self, buffer_text(response));
    else if (self->open)
        self->link.events->attention(self->link.owner);
    else
        finish_opening(self);
}

static void check_clock(struct bus_link *self, unsigned clock) {
    const struct display_config *config = self->link.config;
    unsigned highest = config->protocol->wiring.bus_clock;
    if (clock > highest)
        log_once(&self->warnings, LOG_WARNING, config->name,
                 "%s runs at %u Hz, but this device takes at most %u Hz; on a Raspberry Pi, put "
                 "dtparam=i2c_arm_baudrate=%u in config.txt and reboot",
                 config->port, clock, highest, highest);
}

static void on_node_opened(struct bus_link *self, unsigned clock) {
    check_clock(self, clock);
    if (!self->link.event_gpio) {
        finish_opening(self);
        return;
    }
    self->pin = worker_new(event_pin_work, on_pin_done, self);
    call_pin(self);
}

static void on_transferred(struct bus_link *self, bool done, const char *bytes, size_t length) {
    uint8_t answer[MAX_HEARD]; /* the owner may close the link, and with it the worker's memory */
    assert(length <= sizeof answer);
    memcpy(answer, bytes, length);
    call_pin(self);
    self->link.events->transferred(self->link.owner, done ? TRANSFER_DONE : TRANSFER_REFUSED,
                                   answer, length);
}

static void on_bus_done(void *context, const struct buffer *response) {
    struct bus_link *self = context;
    struct bus_response head;
    if (!response) {
        break_link(self, "the process that drives the bus has ended");
        return;
    }
    memcpy(&head, response->data, sizeof head);
    const char *rest = response->data + sizeof head;
    if (head.outcome == BUS_BROKEN)
        break_link(self, rest);
    else if (self->open)
        on_transferred(self, head.outcome == BUS_DONE, rest, response->length - sizeof head);
    else
        on_node_opened(self, head.clock);
}

static struct bus_request request_for(const struct setup *setup) {
    return (struct bus_request){
        .transport = setup->transport, .address = setup->address, .clock = setup->baud};
}

static void bus_link_open(struct link *link) {
    struct bus_link *self = (struct bus_link *)link;
    struct bus_request request = request_for(&link->config->setup);
    snprintf(request.path, sizeof request.path, "%s", link->config->port);
    timer_after(&self->open_limit, OPEN_LIMIT);
    self->bus = worker_new(bus_node_work, on_bus_done, self);
    worker_call(self->bus, &request, sizeof request);
}

static void bus_link_send(struct link *link, const struct exchange *exchange) {
    struct bus_link *self = (struct bus_link *)link;
    struct bus_request request = request_for(&link->config->setup);
    assert(self->open && exchange->expect <= MAX_HEARD);
    request.ready_check = exchange->ready_check;
    request.length = exchange->length;
    request.expect = exchange->expect;
    memcpy(request.bytes, exchange->bytes, exchange->length);
    worker_call(self->bus, &request, sizeof request);
}

struct link *bus_link_new(void) {
    static const struct link_ops ops = {
        .open = bus_link_open, .close = bus_link_close, .send = bus_link_send};
    struct bus_link *self = must_allocate(sizeof *self);
    self->link.ops = &ops;
    timer_init(&self->open_limit, on_open_limit, self);
    return &self->link;
}
