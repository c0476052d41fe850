/*
 * An input of the GPIO character device. A worker holds it and sleeps until it is high, because
 * even reading a pin blocks when its chip is an expander on a bus.
 */
#pragma once

#include "daemon/base/buffer.h"

/*
 * A `work_fn` whose request is "CHIP:LINE" with its NUL. The first call claims the pin; each later
 * one returns once the pin is high. The response is empty, or else says what went wrong.
 */
void event_pin_work(const void *request, size_t length, struct buffer *response);
