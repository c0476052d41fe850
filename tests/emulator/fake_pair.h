/*
 * The far side of TRANSPORT_GPIO: a chip's two-wire interface, which turns the host's edges into
 * bytes on the cable. It counts edges that come too soon, and bytes that are cut short.
 */
#pragma once

#include "tests/emulator/emulated_port.h"
#include "tests/shims/bus_shim.h"

struct fake_pair {
    struct emulated_port *port;
    struct emulator *emulator;
    bool clk_low, dio_low; /* by the host */
    bool holding;          /* DIO low, by the chip */
    usec_t edge_at;

    bool selected;   /* it had power at the start, and no stop has come */
    unsigned clocks; /* that have risen in this byte */
    unsigned count;  /* of whole bytes since the start */
    uint8_t byte;
    bool sending;
};

/* Makes the two lines of the port's only device, whose calls will come to `socket`. */
bool fake_pair_plug(struct fake_pair *pair, struct emulated_port *port, const char *chip,
                    const char *socket);
/* Also on a zeroed one. */
void fake_pair_unplug(struct fake_pair *pair, const char *chip);

/* The host sets a line, or reads it. */
void fake_pair_call(struct fake_pair *pair, struct bus_call *call);
