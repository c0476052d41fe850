/*
 * The wire between a host and one or more emulators. It keeps baud timing and can be made faulty.
 * It reads no clock: its owner says what time it is.
 */
#pragma once

#include "protocols/core/emulation/emulator.h"

enum direction { TO_DEVICE, TO_HOST };

enum rig_fault { FAULT_NONE, FAULT_DROP, FAULT_CORRUPT };

enum transfer_result {
    TRANSFER_DONE,
    TRANSFER_REFUSED, /* no acknowledgement, or busy: nothing was delivered */
};

/* Sees each byte once it has arrived and, if it went to the devices, had its effect. */
typedef void rig_observer_fn(void *context, enum direction direction, uint8_t byte, usec_t time);

struct rig;

/* `echo`: the host hears its own bytes. Only the transport and the baud rate of `setup` count. */
struct rig *rig_new(const struct setup *setup, bool echo, usec_t now);
/* Its emulators must have left. */
void rig_free(struct rig *rig);
void rig_attach(struct rig *rig, struct emulator *emulator);
void rig_detach(struct rig *rig, struct emulator *emulator);
void rig_observe(struct rig *rig, rig_observer_fn *observer, void *context);

/* Lets everything happen that is due by `now`. What follows acts at that time. */
void rig_advance(struct rig *rig, usec_t now);
/*
 * When to advance next, or NEVER. Like a UART with a FIFO it asks for attention at the end of a
 * burst or after 16 bytes; each byte still has its effect at its own time.
 */
usec_t rig_next_event(const struct rig *rig);

/* Serial. Written bytes queue behind those still on their way. Only arrived ones can be read. */
void rig_write(struct rig *rig, const uint8_t *bytes, size_t length);
size_t rig_read(struct rig *rig, uint8_t *bytes, size_t capacity);
/* How many of the host's bytes are still on their way. */
size_t rig_backlog(const struct rig *rig);

/* I2C and SPI. Each step moves `rig_now` on by its time on the bus. */
bool rig_bus_begin(struct rig *rig, int address, bool reading);
uint8_t rig_bus_clock(struct rig *rig, uint8_t byte);
void rig_bus_end(struct rig *rig);
/* A whole exchange by those steps. `answer` takes `exchange->expect` bytes. */
enum transfer_result rig_transfer(struct rig *rig, int address, const struct exchange *exchange,
                                  uint8_t *answer);
usec_t rig_now(const struct rig *rig);
/* Whether a device holds its event pin high. */
bool rig_event_pin(const struct rig *rig);

/* Lets `skip` bytes pass in that direction, then drops the next or flips the bits of `mask`. */
void rig_plan_fault(struct rig *rig, enum direction direction, enum rig_fault fault, unsigned skip,
                    uint8_t mask);
/* Whether a planned fault is still waiting for its byte. */
bool rig_fault_is_waiting(const struct rig *rig, enum direction direction);
/* Serial: noise that neither end sent. */
void rig_inject(struct rig *rig, enum direction direction, const uint8_t *bytes, size_t length);

/* For emulator.c: a device sends, starting no earlier than `start`. Returns when it has ended. */
usec_t rig_answer(struct rig *rig, usec_t start, const uint8_t *bytes, size_t length);
