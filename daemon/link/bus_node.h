/* The i2c-dev and spidev calls. They block, so they run in a worker, which holds the node open. */
#pragma once

#include "daemon/base/buffer.h"
#include "protocols/core/protocol.h"

enum { MAX_NODE_PATH = 256 };

/* The first request opens the node. Each later one is a transfer, as `struct exchange` says. */
struct bus_request {
    enum transport transport;
    int address;    /* I2C */
    unsigned clock; /* SPI, in hertz */
    bool ready_check;
    size_t length, expect;
    union {
        char path[MAX_NODE_PATH];
        uint8_t bytes[MAX_EXCHANGE];
    };
};

enum bus_outcome { BUS_DONE, BUS_REFUSED, BUS_BROKEN };

/* What was read follows it; after BUS_BROKEN the reason does, for the user. */
struct bus_response {
    enum bus_outcome outcome;
    unsigned clock; /* after opening I2C: the board's, in hertz, or 0 if it does not say */
};

/* A `work_fn`. */
void bus_node_work(const void *request, size_t length, struct buffer *response);
