/* One device's i2c-dev or spidev node, and its GPIO outputs. The calls block, so only a bus's
 * worker makes them. */
#pragma once

#include "daemon/link/bus_driver.h"

/*
 * Locks the device against other displays and daemons, and waits until `deadline` for one that has
 * it. Close it even after a failure.
 */
bool bus_node_open(struct bus_node *node, struct bus_facts *facts, usec_t deadline,
                   struct problem *problem);
void bus_node_close(struct bus_node *node);

/*
 * As `struct exchange` says. False if the node has broken, with PROBLEM_TIMEOUT if it held up the
 * bus.
 */
bool bus_node_transfer(struct bus_node *node, const struct exchange *exchange,
                       enum transfer_result *result, uint8_t *answer, struct problem *problem);
