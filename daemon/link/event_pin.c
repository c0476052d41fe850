#include "daemon/link/event_pin.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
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

bool event_pin_claim(const char *name, int *pin, struct problem *problem) {
    const char *colon = strrchr(name, ':');
    if (!colon)
        return problem_invalid(problem, "expected CHIP:LINE");
    AUTO_FREE char *path = chip_path(name, (int)(colon - name));
    int chip = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY);
    if (chip < 0) {
        link_explain_open_error(path, errno, problem);
        return false;
    }
    /* The pull-down keeps the pin quiet while the device is unplugged. */
    struct gpio_v2_line_request request = {
        .offsets = {strtoul(colon + 1, NULL, 10)},
        .num_lines = 1,
        .consumer = "displayd",
        .config.flags = GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_RISING |
                        GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN,
    };
    int error = ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request) < 0 ? errno : 0;
    close(chip);
    if (error)
        return problem_set(problem, PROBLEM_OFFLINE, "%s", explain_claim_error(error));
    *pin = request.fd;
    return true;
}

static bool pin_fail(int error, struct problem *problem) {
    return problem_set(problem, PROBLEM_OFFLINE, "cannot read the pin: %s", strerror(error));
}

bool event_pin_drop_edges(int pin, struct problem *problem) {
    struct gpio_v2_line_event edges[16];
    ssize_t length = read(pin, edges, sizeof edges);
    return length > 0 || pin_fail(length == 0 ? ENODEV : errno, problem);
}

bool event_pin_read(int pin, bool *high, struct problem *problem) {
    struct gpio_v2_line_values values = {.mask = 1};
    if (ioctl(pin, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) < 0)
        return pin_fail(errno, problem);
    *high = values.bits & 1;
    return true;
}
