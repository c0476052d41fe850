/*
 * An emulated device: bytes and time in, bytes out.
 *
 * A model is written from the manual and shares no framing code with its adapter. It is as
 * unforgiving as the device. What all models have in common is here: power, being busy, and the
 * count of what was lost. The wire, with its timing and its faults, is in cable.h.
 */
#pragma once

#include "protocols/core/protocol.h"

/* What someone who looks at the device sees. */
struct glass {
    struct frame frame; /* by the rules of `struct cell`; blank to begin with */
    struct bitmap dots; /* all that a pixel display shows; upright, and dark to begin with */
    uint8_t brightness; /* percent, as near as the device's steps allow; 100 or 0 if not dimmable */
    uint64_t switches[SWITCH_GROUPS]; /* those that are on, in the order of the capabilities */
    struct fields details;            /* the model's own: contrast, mode, beeps so far, ... */
};

/* A sensor that wanders between two values until someone sets it. A table ends with no name. */
struct drift {
    const char *sensor;
    double low, high;
};

struct emulator;

struct emulator_model {
    size_t state_size;
    const struct param *quirks; /* each side that it can take where the manual is unclear */
    const struct drift *drifts;

    /* Once, on zeroed state: non-volatile memory and surroundings. May be NULL. */
    void (*build)(struct emulator *emulator);
    void (*power_on)(struct emulator *emulator);

    /* Serial: the last bit of a byte has arrived, and the device was not busy. */
    void (*receive)(struct emulator *emulator, uint8_t byte);

    /*
     * On a bus: a transfer begins (false is no acknowledgement; SPI ignores it), a byte is clocked
     * in each direction, the transfer ends. Being busy is the model's own affair here.
     */
    bool (*bus_begin)(struct emulator *emulator, bool reading);
    uint8_t (*bus_clock)(struct emulator *emulator, uint8_t byte);
    void (*bus_end)(struct emulator *emulator);
    /* Only while powered: `low_outputs` has changed from `before`. May be NULL. */
    void (*outputs_changed)(struct emulator *emulator, uint8_t before);

    /* The time in `wake_at` has come; it is NEVER again. May be NULL. */
    void (*wake)(struct emulator *emulator);

    /* Only while powered. */
    void (*look)(const struct emulator *emulator, struct glass *glass);

    /* By index in the capabilities, and in its unit; also while unpowered. NULL where it has none.
     */
    void (*set_sensor)(struct emulator *emulator, unsigned sensor, double value);
    void (*set_key)(struct emulator *emulator, unsigned key, bool down);
};

/* Something that an unseen hand will do to the device. */
struct cue {
    usec_t when;
    int key; /* or -1 for the power switch */
    bool on;
};

enum { MAX_CUES = 32 };

struct emulator {
    const struct emulator_model *model;
    void *state;
    const struct setup *setup;        /* how the device is jumpered and its glass is wired */
    struct capabilities capabilities; /* as first configured */
    const struct value *quirks;
    struct cable *cable;

    usec_t now;
    usec_t wake_at;
    usec_t busy_until; /* a serial byte that arrives before this is lost */
    bool powered;
    bool event_pin;
    uint8_t low_outputs;       /* bit N: the host holds `gpios.outputs[N]` low */
    uint32_t held_sensors;     /* those that no longer drift */
    struct cue cues[MAX_CUES]; /* in the order of their times */
    size_t cue_count;
    usec_t next_cue_at;
    uint32_t junk_seed;

    unsigned lost_bytes;
    const char *first_loss; /* why */
    usec_t dots_changed_at; /* when a pixel display's RAM last did; the model notes it */
    unsigned stores;        /* writes to non-volatile memory; the model counts them */
};

/* `setup` and `quirks` must outlive it. It is powered on when it joins a cable. */
struct emulator *emulator_new(const struct protocol *protocol, const struct setup *setup,
                              const struct value *quirks);
void emulator_free(struct emulator *emulator);

/* For whoever plays with it. Advance its cable to the present first. */
void emulator_set_power(struct emulator *emulator, bool on);
/* The levels of the host's GPIO outputs. Those that are not wired stay high. */
void emulator_set_outputs(struct emulator *emulator, uint8_t low_outputs);
void emulator_set_sensor(struct emulator *emulator, unsigned sensor, double value);
void emulator_set_key(struct emulator *emulator, unsigned key, bool down);
/* Each follows earlier taps and cycles, and is false if too many of them are waiting. */
bool emulator_tap_key(struct emulator *emulator, unsigned key);
bool emulator_cycle_power(struct emulator *emulator);
void emulator_look(const struct emulator *emulator, struct glass *glass);

/* Whether the glass shows this frame: on a pixel display, its dots. Else the problem says where. */
bool glass_shows(const struct capabilities *capabilities, const struct glass *glass,
                 const struct frame *frame, struct problem *problem);

/* For models: names the letters of our font that are whole on a matrix, and the gaps behind them.
 */
void glass_read_matrix(struct cell *cells, unsigned count);

/* For models. A quirk that is a whole number, a boolean or a choice. */
long emulator_quirk(const struct emulator *emulator, unsigned quirk);
/* Makes the device deaf for `duration` more. */
void emulator_work(struct emulator *emulator, usec_t duration);
/* Sends once the work so far is done. Returns when the last byte will have left. */
usec_t emulator_send(struct emulator *emulator, const uint8_t *bytes, size_t length);
/* What a memory holds at power-on: never a 00, and not what it held the last time. */
void emulator_fill_with_junk(struct emulator *emulator, uint8_t *bytes, size_t length);
/* Counts a byte that the host should not have sent. `why` is a literal. */
void emulator_lose(struct emulator *emulator, const char *why);

/* For the cable: when the emulator next does something unasked, and doing it at `emulator->now`. */
usec_t emulator_next_event(const struct emulator *emulator);
void emulator_run_event(struct emulator *emulator);
/* Moves the sensors to where they are at this age of the cable. */
void emulator_drift(struct emulator *emulator, usec_t age);
