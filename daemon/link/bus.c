#include "daemon/link/bus.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "daemon/base/child.h"
#include "daemon/base/encoding.h"
#include "daemon/base/loop.h"
#include "daemon/link/link.h"

/* A kernel gives up on a stuck bus after a second, and the longest transfer takes as long. */
#define REPLY_LIMIT (4 * SECOND)
/* So that a device whose every transfer times out takes a fifth of the bus's time at most. */
#define REST_TIME (4 * SECOND)

#define HUNG "the bus is stuck: a transfer did not end; check the wiring"

struct bus {
    struct list_node node;
    char *name;
    struct list members;
    unsigned last_device;
    struct child child;
    struct watch watch;
    struct timer failure;
    int error; /* why the worker cannot be reached */
};

static struct list buses;

/* The node without its links, and on SPI without its chip select. */
static char *name_of(const char *path) {
    char *name = realpath(path, NULL);
    if (!name)
        name = must_copy_text(path);
    char *file = basename(name);
    if (text_after(file, "spidev"))
        file[strcspn(file, ".")] = '\0';
    return name;
}

static void bus_free(struct bus *bus) {
    list_remove(&buses, &bus->node);
    timer_stop(&bus->failure);
    watch_stop(&bus->watch);
    child_stop(&bus->child);
    free(bus->name);
    free(bus);
}

static void member_detach(struct bus_member *member) {
    list_remove(&member->bus->members, &member->node);
    timer_stop(&member->reply_limit);
    member->bus = NULL;
}

/* Whatever keeps the worker in the kernel holds the whole controller, so no device is to blame. */
static void bus_break(struct bus *bus, const char *reason) {
    LIST_FOR_EACH (struct bus_member, member, &bus->members) {
        struct bus_reply reply = {.kind = REPLY_BROKEN};
        problem_set(&reply.problem, PROBLEM_OFFLINE, "%s: %s", member->path, reason);
        member_detach(member);
        member->replied(member->owner, &reply);
    }
    bus_free(bus);
}

static void on_reply_limit(void *context) {
    const struct bus_member *member = context;
    bus_break(member->bus, HUNG);
}

static void on_failure(void *context) {
    struct bus *bus = context;
    AUTO_FREE char *reason =
        must_format("cannot reach the process that drives the bus: %s", strerror(bus->error));
    bus_break(bus, reason);
}

static void bus_fail_soon(struct bus *bus) {
    if (!bus->error)
        bus->error = errno;
    timer_soon(&bus->failure);
}

static bool has_well_member(const struct bus *bus) {
    LIST_FOR_EACH (struct bus_member, member, &bus->members)
        if (member->well)
            return true;
    return false;
}

static void member_take(struct bus_member *member, const struct bus_reply *reply) {
    if (reply->kind != REPLY_POLLED)
        timer_stop(&member->reply_limit);
    member->well = reply->kind == REPLY_TRANSFERRED || reply->kind == REPLY_POLLED;
    if (reply->kind == REPLY_BROKEN) {
        if (reply->problem.code == PROBLEM_TIMEOUT && has_well_member(member->bus))
            member->rest_until = clock_now() + REST_TIME;
        bus_leave(member);
    }
    member->replied(member->owner, reply);
}

static void on_socket(void *context, uint32_t events) {
    (void)events;
    struct bus *bus = context;
    struct bus_reply reply;
    ssize_t length = recv(bus->child.socket, &reply, sizeof reply, 0);
    if (length < 0 && (errno == EAGAIN || errno == EINTR))
        return;
    if (length != sizeof reply) {
        bus_break(bus, "the process that drives the bus has ended");
        return;
    }
    LIST_FOR_EACH (struct bus_member, member, &bus->members) {
        if (member->device == reply.device) {
            member_take(member, &reply); /* which may free the bus */
            return;
        }
    }
}

static struct bus *bus_new(const char *name) {
    struct bus *bus = must_allocate(sizeof *bus);
    bus->name = must_copy_text(name);
    list_append(&buses, &bus->node, bus);
    timer_init(&bus->failure, on_failure, bus);
    if (!child_start(&bus->child, SOCK_SEQPACKET, bus_worker_run, NULL) ||
        !watch_start(&bus->watch, bus->child.socket, EPOLLIN, on_socket, bus))
        bus_fail_soon(bus);
    return bus;
}

static struct bus *bus_find(const char *name) {
    LIST_FOR_EACH (struct bus, bus, &buses)
        if (strcmp(bus->name, name) == 0)
            return bus;
    return NULL;
}

void bus_start(const char *path) {
    AUTO_FREE char *name = name_of(path);
    if (!bus_find(name))
        bus_new(name);
}

bool bus_join(struct bus_member *member) {
    AUTO_FREE char *name = name_of(member->path);
    struct bus *bus = bus_find(name);
    if (bus && clock_now() < member->rest_until && has_well_member(bus))
        return false;
    member->bus = bus ? bus : bus_new(name);
    member->device = ++member->bus->last_device;
    member->well = false;
    timer_init(&member->reply_limit, on_reply_limit, member);
    list_append(&member->bus->members, &member->node, member);
    return true;
}

void bus_leave(struct bus_member *member) {
    struct bus *bus = member->bus;
    if (!bus)
        return;
    if (bus->members.count > 1)
        bus_send(member, &(struct bus_order){.kind = ORDER_CLOSE});
    member_detach(member);
    if (bus->members.count == 0)
        bus_free(bus);
}

void bus_send(struct bus_member *member, struct bus_order *order) {
    struct bus *bus = member->bus;
    order->device = member->device;
    if (order->kind == ORDER_OPEN)
        timer_after(&member->reply_limit, REPLY_LIMIT);
    else if (order->kind == ORDER_TRANSFER)
        timer_after(&member->reply_limit, REPLY_LIMIT + order->exchange.leg_count * LEG_ALLOWANCE);
    if (!bus->error && send(bus->child.socket, order, sizeof *order, MSG_NOSIGNAL) < 0)
        bus_fail_soon(bus);
}
