/*
 * The child process that makes all blocking calls of one bus, and what the loop tells it. It takes
 * orders as they come, and between two of them runs at most one leg for each device and one
 * standing poll. A transfer is never interrupted, and nothing waits for a busy device, so no device
 * keeps another from its turn.
 */
#pragma once

#include "daemon/link/bus_node.h"

enum bus_order_kind {
    ORDER_OPEN,     /* REPLY_OPENED or REPLY_BROKEN follows */
    ORDER_TRANSFER, /* REPLY_TRANSFERRED or REPLY_BROKEN follows; it ends the standing poll */
    ORDER_POLL,     /* it stands until REPLY_POLLED brings news */
    ORDER_CLOSE,
};

/* One packet on the child's socket, as is each reply. */
struct bus_order {
    enum bus_order_kind kind;
    unsigned device; /* a number that ORDER_OPEN gives it; once it has broken, orders are dropped */
    union {
        struct {
            struct bus_node node;
            struct gpio_line event;
        } open;
        struct exchange exchange;
        struct {
            struct standing_poll poll;
            usec_t not_before;
        } stand;
    };
};

enum bus_reply_kind { REPLY_OPENED, REPLY_TRANSFERRED, REPLY_POLLED, REPLY_BROKEN };

struct bus_reply {
    enum bus_reply_kind kind;
    unsigned device;
    struct bus_facts facts;
    enum transfer_result result;
    size_t length; /* of the answer */
    union {
        uint8_t answer[MAX_HEARD];
        struct problem problem; /* REPLY_BROKEN; PROBLEM_TIMEOUT if the device held up the bus */
    };
};

/* For `child_start`, with a socket of packets. */
void bus_worker_run(void *unused);
