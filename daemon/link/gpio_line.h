/*
 * One line of the GPIO character device, for a bus's worker: even reading it blocks when its chip
 * is an expander on a bus. Each problem starts with the line's key and name.
 */
#pragma once

#include "protocols/core/gpio.h"

enum gpio_role {
    GPIO_EVENT,      /* an input, whose `fd` is readable after a rising edge */
    GPIO_OUTPUT,     /* high at first */
    GPIO_OPEN_DRAIN, /* the same, but only pulled up, so that it can be read too */
};

/* It holds no pointer, so that it can go to the worker. */
struct gpio_line {
    char key[32], name[MAX_GPIO_NAME]; /* the name is "" if it is not wired */
    int fd;                            /* -1 unless it is claimed */
    bool low;                          /* as an output was last set */
};

struct gpio_line gpio_line_of(const struct gpio *gpio);

/* Claiming or setting a line that is not wired does nothing. */
bool gpio_line_claim(struct gpio_line *line, enum gpio_role role, struct problem *problem);
void gpio_line_release(struct gpio_line *line);

/* Makes a call only for a change. */
bool gpio_line_set(struct gpio_line *line, bool high, struct problem *problem);
bool gpio_line_read(const struct gpio_line *line, bool *high, struct problem *problem);
/* Only when it is readable. */
bool gpio_line_drop_edges(const struct gpio_line *line, struct problem *problem);
