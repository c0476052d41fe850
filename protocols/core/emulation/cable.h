/*
 * The wire between a host and one or more emulators. It keeps baud timing and can be made faulty.
 * It reads no clock: its owner says what time it is.
 */
#pragma once

#include "protocols/core/emulation/cable_quirks.h"
#include "protocols/core/emulation/emulator.h"

enum direction { TO_DEVICE, TO_HOST };

enum cable_fault { FAULT_NONE, FAULT_DROP, FAULT_CORRUPT };

enum transfer_result {
    TRANSFER_DONE,
    TRANSFER_REFUSED,  /* no acknowledgement, or busy: nothing was delivered */
    TRANSFER_TOO_LONG, /* for the I2C adapter, and not divisible: nothing was sent */
};

/* Sees each byte once it has arrived and, if it went to the devices, had its effect. */
typedef void cable_observer_fn(void *context, enum direction direction, uint8_t byte, usec_t time);

struct cable;

/* `echo`: the host hears its own bytes. Only the transport and the baud rate of `setup` count. */
struct cable *cable_new(const struct setup *setup, bool echo, usec_t now);
/* Its emulators must have left. */
void cable_free(struct cable *cable);
void cable_attach(struct cable *cable, struct emulator *emulator);
void cable_detach(struct cable *cable, struct emulator *emulator);
void cable_set_quirks(struct cable *cable, const struct cable_quirks *quirks);
/* Of an I2C bus, whose clock the board sets. At first it is the device's highest. */
void cable_set_clock(struct cable *cable, unsigned hertz);
void cable_observe(struct cable *cable, cable_observer_fn *observer, void *context);

/* Lets everything happen that is due by `now`. What follows acts at that time. */
void cable_advance(struct cable *cable, usec_t now);
/*
 * When to advance next, or NEVER. Like a UART with a FIFO it asks for attention at the end of a
 * burst or after 16 bytes; each byte still has its effect at its own time.
 */
usec_t cable_next_event(const struct cable *cable);

/* Serial. Written bytes queue behind those still on their way. Only arrived ones can be read. */
void cable_write(struct cable *cable, const uint8_t *bytes, size_t length);
size_t cable_read(struct cable *cable, uint8_t *bytes, size_t capacity);
/* How many of the host's bytes are still on their way. */
size_t cable_backlog(const struct cable *cable);
/* How many bytes the host has yet to read, arrived or not. */
size_t cable_unheard(const struct cable *cable);

/* On a bus. Each step moves `cable_now` on by its time on the bus. */
bool cable_bus_begin(struct cable *cable, int address, bool reading);
uint8_t cable_bus_clock(struct cable *cable, uint8_t byte);
/* GPIO: from here on the device sends, without a new start. */
void cable_bus_turn(struct cable *cable);
void cable_bus_end(struct cable *cable);
/* A whole exchange by those steps. `answer` takes `exchange->expect` bytes. */
enum transfer_result cable_transfer(struct cable *cable, int address,
                                    const struct exchange *exchange, uint8_t *answer);
usec_t cable_now(const struct cable *cable);
/* Whether a device holds its event pin high. */
bool cable_event_pin(const struct cable *cable);

/* Lets `skip` bytes pass in that direction, then drops the next or flips the bits of `mask`. */
void cable_plan_fault(struct cable *cable, enum direction direction, enum cable_fault fault,
                      unsigned skip, uint8_t mask);
/* Whether a planned fault is still waiting for its byte. */
bool cable_fault_is_waiting(const struct cable *cable, enum direction direction);
/* Serial: noise that neither end sent. */
void cable_inject(struct cable *cable, enum direction direction, const uint8_t *bytes,
                  size_t length);

/* For emulator.c: a device sends, starting no earlier than `start`. Returns when it has ended. */
usec_t cable_answer(struct cable *cable, usec_t start, const uint8_t *bytes, size_t length);
