/* The spidev calls. */
#include <errno.h>
#include <linux/spi/spidev.h>
#include <string.h>
#include <sys/ioctl.h>

#include "daemon/link/bus_driver.h"

enum { FIRST_BIT = 0x80 };

static bool prepare(const struct bus_node *node, struct problem *problem) {
    uint8_t mode = SPI_MODE_0, bits = 8;
    uint32_t clock = node->clock;
    return (ioctl(node->fd, SPI_IOC_WR_MODE, &mode) == 0 &&
            ioctl(node->fd, SPI_IOC_WR_BITS_PER_WORD, &bits) == 0 &&
            ioctl(node->fd, SPI_IOC_WR_MAX_SPEED_HZ, &clock) == 0) ||
           problem_invalid(problem, "cannot set SPI mode 0 at %u Hz: %s", node->clock,
                           strerror(errno));
}

/*
 * Selects the chip, waits, and replaces `bytes` with what comes in while they go out. A chip that
 * is kept selected stays so even while another is talked to, which is why a bus has one worker.
 */
static bool clock_bytes(const struct bus_node *node, usec_t wait, uint8_t *bytes, size_t length,
                        bool keep_selected) {
    struct spi_ioc_transfer transfers[] = {
        {.delay_usecs = wait},
        {.tx_buf = (uintptr_t)bytes,
         .rx_buf = (uintptr_t)bytes,
         .len = length,
         .cs_change = keep_selected},
    };
    if (wait == 0)
        return ioctl(node->fd, SPI_IOC_MESSAGE(1), &transfers[1]) >= 0;
    return ioctl(node->fd, SPI_IOC_MESSAGE(2), transfers) >= 0;
}

/* `cs_change` ends a message, but on the last transfer it would keep the chip selected. */
static bool write_messages(const struct bus_node *node, const struct exchange *exchange) {
    struct spi_ioc_transfer transfers[MAX_MESSAGES] = {0};
    size_t count = exchange->length / exchange->message_length;
    for (size_t i = 0; i < count; i++) {
        transfers[i].tx_buf = (uintptr_t)&exchange->bytes[i * exchange->message_length];
        transfers[i].len = exchange->message_length;
        transfers[i].cs_change = i + 1 < count;
    }
    /* SPI_IOC_MESSAGE takes only a constant. */
    unsigned long request = _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, count * sizeof *transfers);
    return ioctl(node->fd, request, transfers) >= 0;
}

static int transfer(const struct bus_node *node, const struct exchange *exchange,
                    enum transfer_result *result, uint8_t *answer) {
    if (exchange->message_length) {
        *result = TRANSFER_DONE;
        return write_messages(node, exchange) ? 0 : errno;
    }
    uint8_t wire[MAX_EXCHANGE + MAX_HEARD] = {0};
    size_t total = exchange->length + exchange->expect;
    bool checks = exchange->ready_check && total > 0;
    memcpy(wire, exchange->bytes, exchange->length);

    if (!clock_bytes(node, exchange->select_wait, wire, checks ? 1 : total, checks))
        return errno;
    bool busy = checks && (wire[0] & FIRST_BIT);
    /* An empty transfer only lets go of the chip select. */
    if (checks && !clock_bytes(node, 0, wire + 1, busy ? 0 : total - 1, false))
        return errno;
    memcpy(answer, wire + exchange->length, exchange->expect);
    *result = busy ? TRANSFER_REFUSED : TRANSFER_DONE;
    return 0;
}

const struct bus_driver spi_driver = {.prepare = prepare, .transfer = transfer};
