/*
 * The loop's side of a bus's worker, which all links on that bus share: those of one /dev/i2c-N or
 * /dev/gpiochipN, or of each /dev/spidevB.C with the same B. It starts with the first and ends with
 * the last.
 */
#pragma once

#include "daemon/base/list.h"
#include "daemon/base/timer.h"
#include "daemon/link/bus_worker.h"

/* Never called from within a call on the bus. After REPLY_BROKEN the member has left. */
typedef void bus_reply_fn(void *owner, const struct bus_reply *reply);

/* Its owner fills in the first three, and zeroes the rest. */
struct bus_member {
    const char *path;
    bus_reply_fn *replied;
    void *owner;

    struct bus *bus; /* NULL until it joins, and after it has left */
    struct list_node node;
    unsigned device;
    struct timer reply_limit;
    bool well;         /* it has had a transfer since it joined */
    usec_t rest_until; /* after it has held up the bus */
};

/* Ahead of a member that is about to join. */
void bus_start(const char *path);
/* False for a while after the member has held up a bus that works for others. */
bool bus_join(struct bus_member *member);
/* Also when it has not joined. No reply follows. */
void bus_leave(struct bus_member *member);
/* Fills in `order->device`. A bus that gives no due reply breaks for all its members. */
void bus_send(struct bus_member *member, struct bus_order *order);
