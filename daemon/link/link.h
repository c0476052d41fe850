/* Bytes in and out of one port, whatever carries them. Nothing here blocks. */
#pragma once

#include "daemon/config/config.h"
#include "protocols/core/emulation/cable.h"

/*
 * Any of these may come from within a call on the link. The owner may close the link in them, but
 * neither free nor open it.
 */
struct link_events {
    void (*opened)(void *owner);
    /* Opening failed, or the open link broke and is closed. `reason` says what to do about it. */
    void (*closed)(void *owner, const char *reason);
    /* Serial. */
    void (*received)(void *owner, const uint8_t *bytes, size_t length);
    /* I2C and SPI: once for each `send`, unless the link closes. */
    void (*transferred)(void *owner, enum transfer_result result, const uint8_t *bytes,
                        size_t length);
    /* The standing poll has news, and has ended. It may cross with a `send`, and is then first. */
    void (*polled)(void *owner, enum transfer_result result, const uint8_t *bytes, size_t length);
};

/* What each leg adds to an exchange's time limits: a slow clock, and the neighbours' turns. */
#define LEG_ALLOWANCE (250 * MSEC)

struct link;

struct link_ops {
    /* `opened` or `closed` follows, within a bounded time. */
    void (*open)(struct link *link);
    /* Also while opening or closed. No event follows. */
    void (*close)(struct link *link);
    /* Only while open. A serial link hands all bytes to the kernel in one write, or breaks. */
    void (*send)(struct link *link, const struct exchange *exchange);
    /* I2C and SPI, while open: repeats it from that time on, until the next `send` or `polled`. */
    void (*poll)(struct link *link, const struct standing_poll *poll, usec_t not_before);
    /* Delivers what has arrived by now, so that our own lateness is no time-out. May be NULL. */
    void (*collect)(struct link *link);
    /* Frees what a closed link holds besides its own memory. May be NULL. */
    void (*release)(struct link *link);
};

/* The start of each kind's own struct. */
struct link {
    const struct link_ops *ops;
    usec_t latency; /* how much later than the wire allows an answer may come */
    usec_t jitter;  /* how much later than we think our bytes may leave; added to silences */
    struct bus_facts bus;

    /* Set by `link_new`, after the kind's constructor. */
    struct display_config *config;
    struct gpios gpios;
    const struct link_events *events;
    void *owner;
};

/*
 * For a link that is about to be made and opened. A bus's worker keeps a copy of all that the
 * daemon has allocated by its start, so this is best called before any display is made.
 */
void link_prepare(const struct display_config *config);

/* Closed at first. Keeps `config` and a copy of `gpios`, which may be NULL. */
struct link *link_new(struct display_config *config, const struct gpios *gpios,
                      const struct link_events *events, void *owner);
void link_free(struct link *link);

/* The kinds, for `link_new`. */
struct link *tty_link_new(void);
struct link *tcp_link_new(void);
struct link *bus_link_new(void);
struct link *emulator_link_new(const struct display_config *config);

/* Why a device node could not be opened, and what to do: a missing device, the group to join. */
void link_explain_open_error(const char *path, int error, struct problem *problem);
