/* One port of a config: the emulators on its wire, run in real time behind a real endpoint. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/base/list.h"
#include "daemon/base/loop.h"
#include "daemon/config/config.h"
#include "protocols/core/emulation/cable.h"
#include "tests/emulator/recorder.h"

struct emulated_port;

/* How a host reaches a port. */
struct endpoint {
    size_t state_size;
    /* Makes the port appear, on zeroed `port->state`. `unplug` follows, even after a failure. */
    bool (*plug)(struct emulated_port *port, struct problem *problem);
    /* Makes it vanish, as if the cable were pulled. The devices keep their power. */
    void (*unplug)(struct emulated_port *port);
    /* Before the cable moves on: takes what the host has done, at its own time. May be NULL. */
    void (*collect)(struct emulated_port *port);
    /* The cable has moved on: passes what the devices sent, or their event pin, to the host. */
    void (*deliver)(struct emulated_port *port);
};

extern const struct endpoint pty_endpoint, tcp_endpoint, bus_endpoint;

/* One emulated display. */
struct unit {
    struct list_node node;
    struct emulated_port *port;
    const struct display_config *config;
    struct emulator *emulator;
    struct recorder recorder;
};

struct emulated_port {
    struct list_node node;
    const struct display_config *config; /* of its first display */
    const struct endpoint *endpoint;
    void *state; /* the endpoint's; NULL while unplugged */
    struct cable *cable;
    struct list units;
    struct timer timer;

    struct buffer traffic[2]; /* the latest bytes on the wire, by direction */
    size_t largest_backlog;   /* the most of the host's bytes that were on their way at once */
    size_t misframed;         /* bytes that the host sent with the wrong line settings */
    const char *line_fault;   /* what was wrong with the last of those, or NULL */
};

/* Unplugged, and without displays. NULL for a kind of port that has no endpoint. */
struct emulated_port *emulated_port_new(const struct display_config *config);
void emulated_port_free(struct emulated_port *port);
void emulated_port_add_unit(struct emulated_port *port, const struct display_config *config);

/* Both may be repeated. */
bool emulated_port_plug(struct emulated_port *port, struct problem *problem);
void emulated_port_unplug(struct emulated_port *port);

/* Brings the cable to the present. Call it both before and after doing anything to the cable. */
void emulated_port_update(struct emulated_port *port);

/* For `collect`. */
void emulated_port_advance(struct emulated_port *port, usec_t now);

/* Serial: the host has sent these bytes just now. */
void emulated_port_receive(struct emulated_port *port, const uint8_t *bytes, size_t length);
