/* One port of a config: the emulators on its wire, run in real time behind a real endpoint. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/base/list.h"
#include "daemon/base/loop.h"
#include "daemon/config/config.h"
#include "protocols/core/emulation/cable.h"

struct station;

/* How a host reaches a station. */
struct endpoint {
    size_t state_size;
    /* Makes the port appear, on zeroed `station->state`. `unplug` follows, even after a failure. */
    bool (*plug)(struct station *station, struct problem *problem);
    /* Makes it vanish, as if the cable were pulled. The devices keep their power. */
    void (*unplug)(struct station *station);
    /* The rig has moved on: passes what the devices sent, or their event pin, to the host. */
    void (*deliver)(struct station *station);
};

extern const struct endpoint pty_endpoint, tcp_endpoint, bus_endpoint;

/* One emulated display. */
struct unit {
    struct list_node node;
    struct station *station;
    const struct display_config *config;
    struct emulator *emulator;

    bool recording;
    struct glass recorded;
    struct buffer changes; /* of the glass: the start of a JSON array */
};

struct station {
    struct list_node node;
    const struct display_config *config; /* of its first display */
    const struct endpoint *endpoint;
    void *state; /* the endpoint's; NULL while unplugged */
    struct rig *rig;
    struct list units;
    struct timer timer;

    struct buffer traffic[2]; /* the latest bytes on the wire, by direction */
    size_t largest_backlog;   /* the most of the host's bytes that were on their way at once */
    size_t misframed;         /* bytes that the host sent with the wrong line settings */
    const char *line_fault;   /* what was wrong with the last of those, or NULL */
};

/* Unplugged, and without displays. NULL for a kind of port that has no endpoint. */
struct station *station_new(const struct display_config *config);
void station_free(struct station *station);
void station_add_unit(struct station *station, const struct display_config *config);

/* Both may be repeated. */
bool station_plug(struct station *station, struct problem *problem);
void station_unplug(struct station *station);

/* Brings the rig to the present. Call it both before and after doing anything to the rig. */
void station_update(struct station *station);

/* Serial: the host has sent these bytes just now. */
void station_receive(struct station *station, const uint8_t *bytes, size_t length);

/* Starts noting each change of the glass in `changes`, which it empties. */
void unit_record(struct unit *unit);
