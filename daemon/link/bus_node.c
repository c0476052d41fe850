#include "daemon/link/bus_node.h"

#include <assert.h>
#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "daemon/link/link.h"

/* A worker that was killed in a stuck transfer keeps its lock until the kernel gives up. */
#define LOCK_PATIENCE (1200 * MSEC)
#define LOCK_RETRY (20 * MSEC)

enum { FIRST_BIT = 0x80 };

static int node = -1;
static char node_path[MAX_NODE_PATH];

static enum bus_outcome break_with(struct problem *problem, const char *reason) {
    problem_set(problem, PROBLEM_OFFLINE, "%s: %s", node_path, reason);
    return BUS_BROKEN;
}

/* Locks one byte of the node for each device, so that others on the same bus stay free. */
static bool node_lock(int address) {
    struct flock lock = {.l_type = F_WRLCK, .l_start = MAX(address, 0), .l_len = 1};
    for (usec_t waited = 0; waited < LOCK_PATIENCE; waited += LOCK_RETRY) {
        if (fcntl(node, F_OFD_SETLK, &lock) == 0 || (errno != EAGAIN && errno != EACCES))
            return true;
        usleep(LOCK_RETRY);
    }
    return false;
}

/* Only a board with a device tree says it. */
static unsigned i2c_read_clock(void) {
    AUTO_FREE char *path =
        must_format("/sys/bus/i2c/devices/%s/of_node/clock-frequency", basename(node_path));
    uint32_t clock = 0;
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return 0;
    bool whole = read(fd, &clock, sizeof clock) == sizeof clock;
    close(fd);
    return whole ? be32toh(clock) : 0;
}

static enum bus_outcome i2c_prepare(const struct bus_request *request, struct problem *problem) {
    unsigned long functions = 0;
    if (ioctl(node, I2C_FUNCS, &functions) < 0)
        return break_with(problem, "not an I2C bus; check `port`");
    if (!(functions & I2C_FUNC_I2C))
        return break_with(problem, "this controller speaks only SMBus; use another bus");
    /* Transfers carry their own address; this only asks whether the kernel has claimed it. */
    if (ioctl(node, I2C_SLAVE, (unsigned long)request->address) < 0 && errno == EBUSY)
        return break_with(problem,
                          "a kernel driver owns this address; unbind it or check `address`");
    return BUS_DONE;
}

static enum bus_outcome spi_prepare(const struct bus_request *request, struct problem *problem) {
    uint8_t mode = SPI_MODE_0, bits = 8;
    uint32_t clock = request->clock;
    if (ioctl(node, SPI_IOC_WR_MODE, &mode) == 0 &&
        ioctl(node, SPI_IOC_WR_BITS_PER_WORD, &bits) == 0 &&
        ioctl(node, SPI_IOC_WR_MAX_SPEED_HZ, &clock) == 0)
        return BUS_DONE;
    problem_set(problem, PROBLEM_OFFLINE, "%s: cannot set SPI mode 0 at %u Hz: %s", node_path,
                request->clock, strerror(errno));
    return BUS_BROKEN;
}

static enum bus_outcome node_open(const struct bus_request *request, struct problem *problem) {
    memcpy(node_path, request->path, sizeof node_path);
    node = open(node_path, O_RDWR | O_CLOEXEC | O_NOCTTY);
    if (node < 0) {
        link_explain_open_error(node_path, errno, problem);
        return BUS_BROKEN;
    }
    if (!node_lock(request->address))
        return break_with(problem, "the device is in use by another display or another displayd");
    return request->transport == TRANSPORT_I2C ? i2c_prepare(request, problem)
                                               : spi_prepare(request, problem);
}

static enum bus_outcome explain_transfer_error(int error, struct problem *problem) {
    if (error == ETIMEDOUT || error == EBUSY)
        return break_with(problem, "the bus is stuck; check the wiring, and that every device on "
                                   "it has power");
    if (error == ENODEV || error == ESHUTDOWN)
        return break_with(problem, "the bus has gone; was its adapter unplugged?");
    return break_with(problem, strerror(error));
}

/* Bus drivers disagree on how to report a missing acknowledgement. EAGAIN is lost arbitration. */
static bool i2c_error_is_refusal(int error) {
    return error == ENXIO || error == EREMOTEIO || error == EIO || error == EAGAIN;
}

/* One message only: a second would follow a repeated start, which not every device takes. */
static enum bus_outcome i2c_transfer(const struct bus_request *request, uint8_t *answer,
                                     struct problem *problem) {
    bool reading = request->expect > 0;
    struct i2c_msg message = {
        .addr = request->address,
        .flags = reading ? I2C_M_RD : 0,
        .len = reading ? request->expect : request->length,
        .buf = reading ? answer : (uint8_t *)request->bytes,
    };
    if (ioctl(node, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){.msgs = &message, .nmsgs = 1}) >= 0)
        return BUS_DONE;
    return i2c_error_is_refusal(errno) ? BUS_REFUSED : explain_transfer_error(errno, problem);
}

/* Replaces `bytes` with what came in meanwhile. */
static bool spi_clock(uint8_t *bytes, size_t length, bool keep_selected) {
    struct spi_ioc_transfer transfer = {
        .tx_buf = (uintptr_t)bytes,
        .rx_buf = (uintptr_t)bytes,
        .len = length,
        .cs_change = keep_selected,
    };
    return ioctl(node, SPI_IOC_MESSAGE(1), &transfer) >= 0;
}

static enum bus_outcome spi_transfer(const struct bus_request *request, uint8_t *answer,
                                     struct problem *problem) {
    uint8_t wire[MAX_EXCHANGE + MAX_HEARD] = {0};
    size_t total = request->length + request->expect;
    size_t checked = request->ready_check && total > 0 ? 1 : 0;
    memcpy(wire, request->bytes, request->length);

    if (checked && !spi_clock(wire, checked, true))
        return explain_transfer_error(errno, problem);
    bool busy = checked && (wire[0] & FIRST_BIT);
    /* An empty transfer only lets go of the chip select. */
    if (!spi_clock(wire + checked, busy ? 0 : total - checked, false))
        return explain_transfer_error(errno, problem);
    memcpy(answer, wire + request->length, request->expect);
    return busy ? BUS_REFUSED : BUS_DONE;
}

void bus_node_work(const void *bytes, size_t length, struct buffer *response) {
    struct bus_request request;
    assert(length == sizeof request);
    memcpy(&request, bytes, sizeof request);

    struct bus_response head = {0};
    struct problem problem;
    uint8_t answer[MAX_HEARD] = {0};
    bool i2c = request.transport == TRANSPORT_I2C;
    if (node < 0) {
        head.outcome = node_open(&request, &problem);
        head.clock = i2c ? i2c_read_clock() : 0;
    } else {
        head.outcome = (i2c ? i2c_transfer : spi_transfer)(&request, answer, &problem);
    }

    buffer_add(response, &head, sizeof head);
    if (head.outcome == BUS_BROKEN)
        buffer_add_text(response, problem.message);
    else if (head.outcome == BUS_DONE)
        buffer_add(response, answer, request.expect);
}
