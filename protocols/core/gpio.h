/* The GPIO lines that a device on a bus is wired to. */
#pragma once

#include "protocols/core/problem.h"

enum { MAX_GPIO_OUTPUTS = 2, MAX_GPIO_NAME = 256 };

struct gpio {
    const char *key;  /* the option that names it, for errors */
    const char *name; /* "CHIP:LINE", or NULL if it is not wired */
};

/* On TRANSPORT_GPIO: the bus itself, as lines of the chip that is the port. */
struct gpio_pair {
    unsigned clk, dio;
};

struct gpios {
    struct gpio event;                     /* hastens the standing poll while it is high */
    struct gpio outputs[MAX_GPIO_OUTPUTS]; /* high, but for `exchange.low_outputs` */
    struct gpio_pair pair;
};

/* Checks an option's text, which may be NULL and must outlive `gpio`. */
bool gpio_read_option(struct gpio *gpio, const char *key, const char *text,
                      struct problem *problem);
