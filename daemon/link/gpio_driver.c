/*
 * Clocks TRANSPORT_GPIO on two open-drain lines. Modules have capacitors on both, so each edge is
 * given half a period to settle. A late edge does no harm: the device has no time-out.
 */
#include <errno.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "daemon/base/clock.h"
#include "daemon/link/bus_driver.h"

/* A sleep ends about this late, which would double an update's time at the usual clock. */
#define OVERSLEEP ((usec_t)100)

enum { BYTE_CLOCKS = 9, RELEASED = 0xFF };

/* After an error, nothing more is done. */
struct pair {
    const struct bus_node *node;
    bool low[MAX_GPIO_OUTPUTS];
    int error;
};

/* The kernel would otherwise add 50 µs to each wait. */
static bool prepare(const struct bus_node *node, struct problem *problem) {
    (void)node, (void)problem;
    prctl(PR_SET_TIMERSLACK, 1);
    return true;
}

/* Its end is spent awake: at the usual clock all of it, as on the kernel's own GPIO buses. */
static void wait_exactly(usec_t duration) {
    usec_t end = clock_now() + duration;
    if (duration > OVERSLEEP)
        usleep(duration - OVERSLEEP);
    while (clock_now() <= end)
        continue;
}

static void line_call(struct pair *pair, unsigned line, unsigned long request,
                      struct gpio_v2_line_values *values) {
    if (!pair->error && ioctl(pair->node->outputs[line].fd, request, values) < 0)
        pair->error = errno;
}

static void line_set(struct pair *pair, unsigned line, bool high) {
    if (pair->error || pair->low[line] != high)
        return;
    pair->low[line] = !high;
    line_call(pair, line, GPIO_V2_LINE_SET_VALUES_IOCTL,
              &(struct gpio_v2_line_values){.bits = high, .mask = 1});
    wait_exactly((SECOND / 2 + pair->node->clock - 1) / pair->node->clock);
}

static bool data_is_high(struct pair *pair) {
    struct gpio_v2_line_values values = {.mask = 1};
    line_call(pair, PAIR_DIO, GPIO_V2_LINE_GET_VALUES_IOCTL, &values);
    return values.bits & 1;
}

static void clock_bit(struct pair *pair, bool high) {
    line_set(pair, PAIR_CLK, false);
    line_set(pair, PAIR_DIO, high);
    line_set(pair, PAIR_CLK, true);
}

/* Whether it was acknowledged. `heard` may be NULL. */
static bool clock_byte(struct pair *pair, uint8_t byte, uint8_t *heard) {
    for (unsigned bit = 0; bit < 8; bit++) {
        clock_bit(pair, byte >> bit & 1);
        if (heard)
            *heard = *heard >> 1 | data_is_high(pair) << 7;
    }
    clock_bit(pair, true);
    return !data_is_high(pair);
}

/* A device that was left in the middle of a byte may hold the line until that is over. */
static void start(struct pair *pair) {
    for (unsigned clocks = 0; !data_is_high(pair) && !pair->error; clocks++) {
        if (clocks > BYTE_CLOCKS)
            pair->error = EBUSY;
        clock_bit(pair, true);
    }
    line_set(pair, PAIR_DIO, false);
}

static void stop(struct pair *pair) {
    clock_bit(pair, false);
    line_set(pair, PAIR_DIO, true);
}

static int transfer(const struct bus_node *node, const struct exchange *exchange,
                    enum transfer_result *result, uint8_t *answer) {
    struct pair pair = {.node = node};
    bool accepted = true;
    start(&pair);
    for (size_t i = 0; accepted && i < exchange->length; i++)
        accepted = clock_byte(&pair, exchange->bytes[i], NULL);
    for (size_t i = 0; accepted && i < exchange->expect; i++)
        clock_byte(&pair, RELEASED, &answer[i]);
    stop(&pair);
    *result = accepted ? TRANSFER_DONE : TRANSFER_REFUSED;
    return pair.error;
}

const struct bus_driver gpio_driver = {.prepare = prepare, .transfer = transfer};
