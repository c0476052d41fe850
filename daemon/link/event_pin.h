/*
 * An input of the GPIO character device, for a bus's worker: even reading a pin blocks when its
 * chip is an expander on a bus.
 */
#pragma once

#include "protocols/core/problem.h"

/* `name` is "CHIP:LINE". `pin` becomes a descriptor that is readable after a rising edge. */
bool event_pin_claim(const char *name, int *pin, struct problem *problem);
/* Only when it is readable. */
bool event_pin_drop_edges(int pin, struct problem *problem);
bool event_pin_read(int pin, bool *high, struct problem *problem);
