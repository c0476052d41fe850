/* The i2c-dev calls. */
#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "daemon/link/bus_driver.h"

/* No call tells an adapter's longest write. These are the usual ones; 61 is the CP2112's. */
static const size_t write_limits[] = {1024, 512, 255, 128, 61, 32, 16, 8};

/* Only a board with a device tree says it. */
static unsigned read_clock(const struct bus_node *node) {
    AUTO_FREE char *path =
        must_format("/sys/bus/i2c/devices/%s/of_node/clock-frequency", basename(node->path));
    uint32_t clock = 0;
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return 0;
    bool whole = read(fd, &clock, sizeof clock) == sizeof clock;
    close(fd);
    return whole ? be32toh(clock) : 0;
}

static bool prepare(const struct bus_node *node, struct problem *problem) {
    unsigned long functions = 0;
    if (ioctl(node->fd, I2C_FUNCS, &functions) < 0)
        return problem_invalid(problem, "not an I2C bus; check `port`");
    if (!(functions & I2C_FUNC_I2C))
        return problem_invalid(problem, "this controller speaks only SMBus; use another bus");
    /* Transfers carry their own address; this only asks whether the kernel has claimed it. */
    if (ioctl(node->fd, I2C_SLAVE, (unsigned long)node->address) < 0 && errno == EBUSY)
        return problem_invalid(problem,
                               "a kernel driver owns this address; unbind it or check `address`");
    node->facts->clock = read_clock(node);
    return true;
}

/* One message only: a second would follow a repeated start, which not every device takes. */
static int run_message(const struct bus_node *node, struct i2c_msg message) {
    message.addr = node->address;
    struct i2c_rdwr_ioctl_data data = {.msgs = &message, .nmsgs = 1};
    return ioctl(node->fd, I2C_RDWR, &data) < 0 ? errno : 0;
}

/* Bus drivers disagree on how to report a missing acknowledgement. EAGAIN is lost arbitration. */
static bool is_refusal(int error) {
    return error == ENXIO || error == EREMOTEIO || error == EIO || error == EAGAIN;
}

/* From an adapter's own driver, or from the kernel's table of its limits. Nothing was sent. */
static bool is_too_long(int error) {
    return error == EINVAL || error == EOPNOTSUPP;
}

/* False if the write was so short that its length cannot have been the reason. */
static bool lower_write_limit(struct bus_facts *facts, size_t refused) {
    for (size_t i = 0; i < COUNT_OF(write_limits); i++) {
        if (write_limits[i] < refused) {
            if (!facts->write_limit || write_limits[i] < facts->write_limit)
                facts->write_limit = write_limits[i];
            return true;
        }
    }
    return false;
}

/* EMSGSIZE if the adapter takes no such write, and it cannot be divided. */
static int write_pieces(const struct bus_node *node, const struct exchange *exchange) {
    size_t header = exchange->header, done = header;
    uint8_t piece[MAX_EXCHANGE];
    memcpy(piece, exchange->bytes, header);
    for (;;) {
        size_t limit = node->facts->write_limit, length = header + exchange->length - done;
        if (exchange->divisible && limit > header)
            length = MIN(length, limit);
        memcpy(piece + header, exchange->bytes + done, length - header);
        int error = run_message(node, (struct i2c_msg){.len = length, .buf = piece});
        if (is_too_long(error) && lower_write_limit(node->facts, length)) {
            if (!exchange->divisible || node->facts->write_limit <= header)
                return EMSGSIZE;
            continue;
        }
        done += length - header;
        if (error || done == exchange->length)
            return error;
    }
}

static int transfer(const struct bus_node *node, const struct exchange *exchange,
                    enum transfer_result *result, uint8_t *answer) {
    int error = exchange->length > 0 || exchange->expect == 0 ? write_pieces(node, exchange) : 0;
    if (!error && exchange->expect > 0)
        error = run_message(
            node, (struct i2c_msg){.flags = I2C_M_RD, .len = exchange->expect, .buf = answer});
    if (error == EMSGSIZE)
        *result = TRANSFER_TOO_LONG;
    else
        *result = error ? TRANSFER_REFUSED : TRANSFER_DONE;
    return error == EMSGSIZE || is_refusal(error) ? 0 : error;
}

const struct bus_driver i2c_driver = {.prepare = prepare, .transfer = transfer};
