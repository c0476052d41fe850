#include "daemon/link/gpio_line.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "daemon/link/link.h"

/* A chip is named as "/dev/gpiochip0", "gpiochip0" or "0". */
static char *chip_path(const char *name, int length) {
    const char *prefix = "/dev/";
    if (name[0] == '/')
        prefix = "";
    else if (name[0] >= '0' && name[0] <= '9')
        prefix = "/dev/gpiochip";
    return must_format("%s%.*s", prefix, length, name);
}

static const char *explain_claim_error(int error) {
    switch (error) {
    case EBUSY:
        return "the line is in use; `gpioinfo` shows by whom";
    case EINVAL:
        return "the chip has no such line, or the kernel is older than 5.10";
    case ENXIO:
        return "the line cannot interrupt; use another, or leave the option out to poll";
    default:
        return strerror(error);
    }
}

struct gpio_line gpio_line_of(const struct gpio *gpio) {
    struct gpio_line line = {.fd = -1};
    if (gpio->name) {
        snprintf(line.key, sizeof line.key, "%s", gpio->key);
        snprintf(line.name, sizeof line.name, "%s", gpio->name);
    }
    return line;
}

static bool line_blame(const struct gpio_line *line, struct problem *problem) {
    return problem_prefix(problem, "%s %s: ", line->key, line->name);
}

static struct gpio_v2_line_config config_of(enum gpio_role role) {
    /* The pull-down keeps the pin quiet while the device is unplugged. */
    if (role == GPIO_EVENT)
        return (struct gpio_v2_line_config){.flags = GPIO_V2_LINE_FLAG_INPUT |
                                                     GPIO_V2_LINE_FLAG_EDGE_RISING |
                                                     GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN};
    uint64_t drain = GPIO_V2_LINE_FLAG_OPEN_DRAIN | GPIO_V2_LINE_FLAG_BIAS_PULL_UP;
    return (struct gpio_v2_line_config){
        .flags = GPIO_V2_LINE_FLAG_OUTPUT | (role == GPIO_OPEN_DRAIN ? drain : 0),
        .num_attrs = 1,
        .attrs = {{.attr = {.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = 1}, .mask = 1}},
    };
}

static bool line_request(struct gpio_line *line, enum gpio_role role, struct problem *problem) {
    const char *colon = strrchr(line->name, ':');
    if (!colon)
        return problem_invalid(problem, "expected CHIP:LINE");
    AUTO_FREE char *path = chip_path(line->name, (int)(colon - line->name));
    int chip = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY);
    if (chip < 0) {
        link_explain_open_error(path, errno, problem);
        return false;
    }
    struct gpio_v2_line_request request = {
        .offsets = {strtoul(colon + 1, NULL, 10)},
        .num_lines = 1,
        .consumer = "displayd",
        .config = config_of(role),
    };
    int error = ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request) < 0 ? errno : 0;
    close(chip);
    if (error)
        return problem_set(problem, PROBLEM_OFFLINE, "%s", explain_claim_error(error));
    line->fd = request.fd;
    line->low = false;
    return true;
}

bool gpio_line_claim(struct gpio_line *line, enum gpio_role role, struct problem *problem) {
    return !line->name[0] || line_request(line, role, problem) || line_blame(line, problem);
}

void gpio_line_release(struct gpio_line *line) {
    if (line->fd >= 0)
        close(line->fd);
    line->fd = -1;
}

static bool line_fail(const struct gpio_line *line, const char *verb, int error,
                      struct problem *problem) {
    problem_set(problem, PROBLEM_OFFLINE, "cannot %s the pin: %s", verb, strerror(error));
    return line_blame(line, problem);
}

bool gpio_line_set(struct gpio_line *line, bool high, struct problem *problem) {
    struct gpio_v2_line_values values = {.bits = high, .mask = 1};
    if (line->fd < 0 || line->low != high)
        return true;
    if (ioctl(line->fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values) < 0)
        return line_fail(line, "set", errno, problem);
    line->low = !high;
    return true;
}

bool gpio_line_read(const struct gpio_line *line, bool *high, struct problem *problem) {
    struct gpio_v2_line_values values = {.mask = 1};
    if (ioctl(line->fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) < 0)
        return line_fail(line, "read", errno, problem);
    *high = values.bits & 1;
    return true;
}

bool gpio_line_drop_edges(const struct gpio_line *line, struct problem *problem) {
    struct gpio_v2_line_event edges[16];
    ssize_t length = read(line->fd, edges, sizeof edges);
    return length > 0 || line_fail(line, "read", length == 0 ? ENODEV : errno, problem);
}
