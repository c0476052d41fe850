/*
 * What bus_shim.c and the emulator's bus endpoint agree on. Both find the folder in $FAKE_NODES:
 *
 *   NODE             stands in for /dev/NODE: a plain file, so that permissions and locks are real
 *   NODE.socket      takes each `struct bus_call` as a datagram, and answers with the same
 *   gpiochip0.N      line N: for an input, a FIFO of its rising edges; for an output, a plain file
 *   gpiochip0.N.high exists while that input is high
 *   gpiochip0.N.socket  of an output: a link to the socket of its device's node
 *   gpiochip0.N.drain   exists if that output must be claimed as an open drain
 *   NODE.calls       if it exists, gains a byte for each system call that transfers on SPI
 *
 * Tests add faults as files:
 *
 *   NODE.stuck       a transfer blocks for a second and fails, as when a line is held low
 *   NODE.hung        a transfer blocks for as long as the file exists, and creates NODE.waiting
 *   NODE.nack        the errno for a missing acknowledgement, instead of ENXIO
 *   NODE.limit       the longest I2C write that the adapter takes; it refuses others with EINVAL,
 *                    and adds a byte to NODE.refused for each
 *   NODE.slow.27     transfers to that address, in hex, fail as on a stuck node
 *   gpiochip0.N.low  that output reads as low, whatever is set
 *   NODE.claimed     a kernel driver owns the address
 *   NODE.clock       the device tree's clock-frequency
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FAKE_NODES "FAKE_NODES"

enum { MAX_BUS_CALL = 4096, MAX_SPI_TRANSFERS = 32 };

struct spi_transfer {
    uint32_t length, clock;
    uint16_t delay; /* after its bytes, in microseconds */
    bool keep_selected;
};

/* One system call: an I2C message, an SPI message, or the level of a GPIO output, set or read. */
struct bus_call {
    uint64_t made_at; /* in microseconds of CLOCK_MONOTONIC, however late the emulator wakes */
    bool reading;     /* I2C and GPIO */

    bool gpio;
    uint32_t line;
    bool high;

    uint16_t address; /* I2C */
    bool acknowledged;

    uint8_t mode; /* SPI */
    uint32_t transfer_count;
    struct spi_transfer transfers[MAX_SPI_TRANSFERS];

    uint32_t length;
    uint8_t bytes[MAX_BUS_CALL];
};

static inline size_t bus_call_size(const struct bus_call *call) {
    return offsetof(struct bus_call, bytes) + call->length;
}

/* Waiting for an answer would space a line's edges, which is the caller's job. */
static inline bool bus_call_is_answered(const struct bus_call *call) {
    return !call->gpio || call->reading;
}
