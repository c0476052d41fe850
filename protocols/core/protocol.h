/*
 * The adapter contract. An adapter does no I/O, reads no clock, sees no JSON and has no globals.
 * Time-outs, retries, back-off and fairness belong to the port that drives it.
 */
#pragma once

#include <uchar.h>

#include "protocols/core/dialog.h"

enum transport {
    TRANSPORT_SERIAL,
    TRANSPORT_I2C,
    TRANSPORT_SPI,
    TRANSPORT_GPIO, /* two lines, framed as I2C is, but without addresses and lowest bit first */
};

enum { UNADDRESSED = -1 };

/* How a device can be connected. */
struct wiring {
    unsigned transports;          /* 1 << TRANSPORT_...; an emulator uses the lowest unless told */
    unsigned mute;                /* those of them on which it cannot answer, nor be probed */
    const unsigned *bauds;        /* serial: the default first; ends with 0 */
    unsigned bus_clock;           /* on a bus: the highest clock, in hertz */
    unsigned bus_clock_min;       /* the lowest, or 0 */
    unsigned bus_clock_usual;     /* the default, if that is not the highest; else 0 */
    unsigned spi_clock;           /* the highest on SPI, if that is not `bus_clock`; else 0 */
    int address_min, address_max; /* RS-485 or I2C; both 0 if it has none */
    int address_default;          /* I2C only: a serial device without an address is on no bus */
    /* I2C, or NULL: the default, where it depends on the options. */
    int (*address_for)(const struct value *options);
    /*
     * RS-485, or 0: an address that another kind of device can mishear as a command to store.
     * Probing asks it only on a line where this kind has answered.
     */
    int address_risky;
};

/* One device as the config describes it. It outlives the adapter's state. */
struct setup {
    enum transport transport;
    unsigned baud; /* or the bus clock */
    int address;
    struct value *options; /* of `protocol.options` */
};

/* The option from which an adapter sets `capabilities.refresh_interval`. */
#define REFRESH_OPTION_EVERY(seconds)                                                              \
    OPTIONAL_NUMBER("refresh", 0, 86400, #seconds, "seconds between repaints; `0` for none")
#define REFRESH_OPTION REFRESH_OPTION_EVERY(60)

enum native_flag {
    NATIVE_DRAWS = 1 << 0,      /* the glass is left alone until the next content command */
    NATIVE_SETS = 1 << 1,       /* overrides a setting, until the next command that sets one */
    NATIVE_RESETS = 1 << 2,     /* afterwards all is forgotten and restored */
    NATIVE_STORES = 1 << 3,     /* writes non-volatile memory, so it is rate-limited */
    NATIVE_REPEATABLE = 1 << 4, /* only reads, so it may be sent again after a time-out */
};

/* A command from the device's manual. A table ends with an entry that has no name. */
struct native {
    const char *name;
    unsigned code; /* the adapter's own */
    unsigned flags;
    const struct param *arguments; /* NULL for none; never called "command" */
    const char *help;
};

enum { TOP_DEMO_RANK = 3 };

enum glyph_support { GLYPH_NONE, GLYPH_NATIVE, GLYPH_CUSTOM };

struct protocol {
    const char *name;
    const char *manufacturer, *model;
    struct wiring wiring;
    const struct param *options;
    const struct native *natives;
    const struct emulator_model *emulator;
    const char *example;  /* config lines, besides protocol and port, for the demo */
    const char *demo;     /* the JSON command that `--demo` gives that display; NULL shows `name` */
    const char *demo_key; /* a key of it that `--demo` presses now and then, or NULL */
    unsigned demo_rank;   /* up to TOP_DEMO_RANK; `--demo` lists commoner devices first */
    const char *guesses;  /* config lines to print after probing, each with what to check */
    const char *spi_guesses; /* more of them, for an SPI port on which it is mute; or NULL */
    /* For the test pattern, or NULL: up to 8 that look wrong if the font is not as assumed. */
    const char16_t *telling_glyphs;
    size_t state_size;

    /* Checks the options and fills in the capabilities. Both `state` and `capabilities` start
     * zeroed, but for the manufacturer and the model. */
    bool (*configure)(void *state, const struct setup *setup, struct capabilities *capabilities,
                      struct problem *problem);

    /* Anything may have happened to the device. Called before every JOB_HELLO. */
    void (*forget)(void *state);

    /* Fills in `dialog->exchange` and returns true, or returns false when the job is done. */
    bool (*plan)(void *state, struct dialog *dialog);

    /*
     * Input that no exchange waits for; `dialog->job` means nothing here. Consumes all but the
     * start of a message that it wants whole, and returns VERDICT_OK or VERDICT_LOST.
     * NULL drops such input.
     */
    judge_fn *overhear;

    /*
     * Optional, on I2C and SPI: fills in the zeroed poll that stands until the next job, or returns
     * false for none. It is asked after each job and each answer that went to `overhear`. The poll
     * keeps `capabilities.check_interval`, and JOB_CHECKs then come only every few seconds.
     */
    bool (*plan_poll)(const void *state, const struct capabilities *capabilities,
                      struct standing_poll *poll);

    /*
     * Whether a line can show a code point. NULL: what our own fonts have on 7-segment and matrix
     * lines, and printable ASCII on the others. All lines of LINE_CHARACTER must agree.
     */
    enum glyph_support (*glyph)(const void *state, const struct line *line, uint32_t code);

    /* What a native command's params cannot express. May be NULL. */
    bool (*check_native)(const void *state, const struct native *native,
                         const struct value *arguments, struct problem *problem);
};

/* An adapter with its state. */
struct device {
    const struct protocol *protocol;
    void *state;
    struct capabilities capabilities;
};

/* On failure there is nothing to clear. */
bool device_init(struct device *device, const struct protocol *protocol, const struct setup *setup,
                 struct problem *problem);
void device_clear(struct device *device);
enum glyph_support device_glyph(const struct device *device, unsigned line, uint32_t code);
enum verdict device_overhear(struct device *device, struct dialog *dialog);

/* What a protocol without a `glyph` function has. */
enum glyph_support line_default_glyph(const struct line *line, uint32_t code);

/* In any case; NULL if there is none. */
const struct native *protocol_find_native(const struct protocol *protocol, const char *name);

unsigned wiring_highest_clock(const struct wiring *wiring, enum transport transport);

/* The default transport, baud rate and address, without options. */
struct setup protocol_default_setup(const struct protocol *protocol, enum transport transport);
enum transport protocol_default_transport(const struct protocol *protocol);

/* How long `length` bytes take: 10 bits each on a serial line, 8 on SPI, and else 9. */
usec_t wire_time(const struct setup *setup, size_t length);
