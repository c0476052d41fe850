#include "daemon/link/bus_worker.h"

#include <poll.h>
#include <stdlib.h>
#include <sys/socket.h>

#include "daemon/base/child.h"
#include "daemon/base/list.h"
#include "daemon/link/poller.h"

/* A worker that was killed in a stuck transfer keeps its locks until the kernel gives up. */
#define PREDECESSOR_PATIENCE (1200 * MSEC)

struct served {
    struct list_node link;
    unsigned number;
    struct bus_node node;
    struct gpio_line pin;
    struct poller poller;
    struct exchange exchange;
    bool has_exchange; /* which has legs left, or waits for the poll to get through */
    size_t legs_done;
};

struct bus_worker {
    struct list devices;
    struct bus_facts facts;
    usec_t started_at;
    struct pollfd *inputs; /* the socket, then each device's pin */
};

static void device_drop(struct bus_worker *worker, struct served *device) {
    list_remove(&worker->devices, &device->link);
    bus_node_close(&device->node);
    gpio_line_release(&device->pin);
    free(device);
}

/* After REPLY_BROKEN the device is gone. */
static void reply_send(struct bus_worker *worker, struct served *device, struct bus_reply *reply) {
    reply->device = device->number;
    reply->facts = worker->facts;
    if (reply->kind == REPLY_BROKEN)
        device_drop(worker, device);
    send(CHILD_SOCKET, reply, sizeof *reply, MSG_NOSIGNAL);
}

static void device_open(struct bus_worker *worker, const struct bus_order *order) {
    struct served *device = must_allocate(sizeof *device);
    struct bus_reply reply = {.kind = REPLY_OPENED};
    *device = (struct served){
        .number = order->device, .node = order->open.node, .pin = order->open.event};
    list_append(&worker->devices, &device->link, device);
    if (!bus_node_open(&device->node, &worker->facts, worker->started_at + PREDECESSOR_PATIENCE,
                       &reply.problem) ||
        !gpio_line_claim(&device->pin, GPIO_EVENT, &reply.problem))
        reply.kind = REPLY_BROKEN;
    reply_send(worker, device, &reply);
}

static void device_transfer(struct served *device, const struct exchange *exchange,
                            struct bus_reply *reply) {
    if (!bus_node_transfer(&device->node, exchange, &reply->result, reply->answer, &reply->problem))
        reply->kind = REPLY_BROKEN;
    else if (reply->result == TRANSFER_DONE)
        reply->length = exchange->expect;
}

static bool device_is_due(const struct served *device) {
    return device->has_exchange && !poller_goes_first(&device->poller);
}

/* One leg, so that a long frame keeps nobody else from the bus. */
static void device_exchange(struct bus_worker *worker, struct served *device) {
    struct bus_reply reply = {.kind = REPLY_TRANSFERRED};
    struct exchange leg;
    poller_end(&device->poller);
    exchange_get_leg(&device->exchange, device->legs_done++, &leg);
    device_transfer(device, &leg, &reply);
    device->has_exchange = reply.kind == REPLY_TRANSFERRED && reply.result == TRANSFER_DONE &&
                           device->legs_done < device->exchange.leg_count;
    if (!device->has_exchange)
        reply_send(worker, device, &reply);
}

static void device_poll(struct bus_worker *worker, struct served *device) {
    struct bus_reply reply = {.kind = REPLY_POLLED};
    usec_t start = clock_now();
    device_transfer(device, &device->poller.poll.exchange, &reply);
    if (reply.kind == REPLY_BROKEN ||
        poller_note(&device->poller, start, clock_now(), reply.result, reply.answer))
        reply_send(worker, device, &reply);
}

/* An edge may be an old one, so only the level counts. */
static void pin_check(struct bus_worker *worker, struct served *device, bool has_edges) {
    struct bus_reply reply = {.kind = REPLY_BROKEN};
    bool high = false;
    if ((has_edges && !gpio_line_drop_edges(&device->pin, &reply.problem)) ||
        !gpio_line_read(&device->pin, &high, &reply.problem))
        reply_send(worker, device, &reply);
    else if (high)
        poller_hasten(&device->poller);
}

static void device_obey(struct bus_worker *worker, struct served *device,
                        const struct bus_order *order) {
    if (order->kind == ORDER_TRANSFER) {
        device->exchange = order->exchange;
        device->has_exchange = true;
        device->legs_done = 0;
    } else if (order->kind == ORDER_POLL) {
        poller_begin(&device->poller, &order->stand.poll, order->stand.not_before);
        if (device->pin.fd >= 0)
            pin_check(worker, device, false);
    } else {
        device_drop(worker, device);
    }
}

/* False once the daemon has gone. */
static bool order_take(struct bus_worker *worker) {
    struct bus_order order;
    if (recv(CHILD_SOCKET, &order, sizeof order, 0) != sizeof order)
        return false;
    if (order.kind == ORDER_OPEN) {
        device_open(worker, &order);
        return true;
    }
    LIST_FOR_EACH (struct served, device, &worker->devices)
        if (device->number == order.device)
            device_obey(worker, device, &order);
    return true;
}

/* NULL if no poll stands. */
static struct served *next_to_poll(const struct bus_worker *worker) {
    struct served *next = NULL;
    LIST_FOR_EACH (struct served, device, &worker->devices)
        if (poller_next(&device->poller) < (next ? poller_next(&next->poller) : NEVER))
            next = device;
    return next;
}

/* NEVER if only an order or a pin can give it work. */
static usec_t next_work(const struct bus_worker *worker) {
    usec_t next = NEVER;
    LIST_FOR_EACH (struct served, device, &worker->devices)
        next = MIN(next, device_is_due(device) ? 0 : poller_next(&device->poller));
    return next;
}

/* The one place where the worker sleeps: until an order comes, a pin rises or work is due. */
static void inputs_await(struct bus_worker *worker) {
    size_t count = 0;
    worker->inputs =
        must_resize(worker->inputs, (1 + worker->devices.count) * sizeof *worker->inputs);
    worker->inputs[count++] = (struct pollfd){.fd = CHILD_SOCKET, .events = POLLIN};
    LIST_FOR_EACH (struct served, device, &worker->devices)
        worker->inputs[count++] =
            (struct pollfd){.fd = device->poller.standing ? device->pin.fd : -1, .events = POLLIN};

    usec_t now = clock_now(), next = next_work(worker), wait = MAX(next, now) - now;
    struct timespec timeout = {(time_t)(wait / SECOND), (long)(wait % SECOND * 1000)};
    ppoll(worker->inputs, count, next == NEVER ? NULL : &timeout, NULL);
}

static bool turn_take(struct bus_worker *worker) {
    inputs_await(worker);
    const struct pollfd *input = worker->inputs;
    LIST_FOR_EACH (struct served, device, &worker->devices)
        if ((++input)->revents)
            pin_check(worker, device, true);
    if (worker->inputs[0].revents && !order_take(worker))
        return false;
    LIST_FOR_EACH (struct served, device, &worker->devices)
        if (device_is_due(device))
            device_exchange(worker, device);
    struct served *next = next_to_poll(worker);
    if (next && poller_next(&next->poller) <= clock_now())
        device_poll(worker, next);
    return true;
}

void bus_worker_run(void *unused) {
    (void)unused;
    struct bus_worker worker = {.started_at = clock_now()};
    while (turn_take(&worker))
        continue;
    LIST_FOR_EACH (struct served, device, &worker.devices)
        device_drop(&worker, device);
    free(worker.inputs);
}
