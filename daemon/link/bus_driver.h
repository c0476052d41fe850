/* A device's node on a bus, and the calls that differ between the kinds. */
#pragma once

#include "daemon/link/gpio_line.h"
#include "protocols/core/emulation/cable.h"

enum { MAX_NODE_PATH = 256 };

enum { PAIR_CLK, PAIR_DIO }; /* the `outputs` on TRANSPORT_GPIO */

struct bus_node {
    char path[MAX_NODE_PATH];
    enum transport transport;
    int address;    /* I2C; on GPIO, the number of the clock line */
    unsigned clock; /* SPI and GPIO, in hertz */
    struct gpio_line outputs[MAX_GPIO_OUTPUTS];

    /* From `bus_node_open` on. */
    int fd;
    struct bus_facts *facts; /* shared by all nodes of the bus */
};

struct bus_driver {
    /* Once the node is open. */
    bool (*prepare)(const struct bus_node *node, struct problem *problem);
    /* 0, or the errno that breaks the node. */
    int (*transfer)(const struct bus_node *node, const struct exchange *exchange,
                    enum transfer_result *result, uint8_t *answer);
};

extern const struct bus_driver i2c_driver, spi_driver, gpio_driver;
