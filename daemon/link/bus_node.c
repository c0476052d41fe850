#include "daemon/link/bus_node.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/clock.h"
#include "daemon/link/bus_driver.h"
#include "daemon/link/link.h"

#define LOCK_RETRY (20 * MSEC)

static const struct bus_driver *const drivers[] = {
    [TRANSPORT_I2C] = &i2c_driver,
    [TRANSPORT_SPI] = &spi_driver,
    [TRANSPORT_GPIO] = &gpio_driver,
};

/* Locks one byte of the node for each device, so that others on the same bus stay free. */
static bool node_lock(const struct bus_node *node, usec_t deadline, struct problem *problem) {
    struct flock lock = {.l_type = F_WRLCK, .l_start = MAX(node->address, 0), .l_len = 1};
    while (fcntl(node->fd, F_OFD_SETLK, &lock) < 0 && (errno == EAGAIN || errno == EACCES)) {
        if (clock_now() >= deadline)
            return problem_invalid(problem,
                                   "the device is in use by another display or another displayd");
        usleep(LOCK_RETRY);
    }
    return true;
}

bool bus_node_open(struct bus_node *node, struct bus_facts *facts, usec_t deadline,
                   struct problem *problem) {
    node->facts = facts;
    node->fd = open(node->path, O_RDWR | O_CLOEXEC | O_NOCTTY);
    if (node->fd < 0) {
        link_explain_open_error(node->path, errno, problem);
        return false;
    }
    if (!node_lock(node, deadline, problem) || !drivers[node->transport]->prepare(node, problem))
        return problem_prefix(problem, "%s: ", node->path);
    enum gpio_role role = node->transport == TRANSPORT_GPIO ? GPIO_OPEN_DRAIN : GPIO_OUTPUT;
    for (size_t i = 0; i < MAX_GPIO_OUTPUTS; i++)
        if (!gpio_line_claim(&node->outputs[i], role, problem))
            return false;
    return true;
}

void bus_node_close(struct bus_node *node) {
    for (size_t i = 0; i < MAX_GPIO_OUTPUTS; i++)
        gpio_line_release(&node->outputs[i]);
    if (node->fd >= 0)
        close(node->fd);
    node->fd = -1;
}

static const char *explain_transfer_error(int error) {
    if (error == ETIMEDOUT || error == EBUSY)
        return "the bus is stuck; check the wiring, and that every device on it has power";
    if (error == ENODEV || error == ESHUTDOWN)
        return "the bus has gone; was its adapter unplugged?";
    return strerror(error);
}

bool bus_node_transfer(struct bus_node *node, const struct exchange *exchange,
                       enum transfer_result *result, uint8_t *answer, struct problem *problem) {
    for (size_t i = 0; i < MAX_GPIO_OUTPUTS; i++)
        if (!gpio_line_set(&node->outputs[i], !(exchange->low_outputs >> i & 1), problem))
            return false;
    *result = TRANSFER_DONE;
    if (exchange->outputs_only)
        return true;
    int error = drivers[node->transport]->transfer(node, exchange, result, answer);
    return error == 0 ||
           problem_set(problem, error == ETIMEDOUT ? PROBLEM_TIMEOUT : PROBLEM_OFFLINE, "%s: %s",
                       node->path, explain_transfer_error(error));
}
