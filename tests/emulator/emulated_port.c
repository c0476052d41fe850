#include "tests/emulator/emulated_port.h"

#include <stdlib.h>

enum { MAX_TRAFFIC = 1 << 20 }; /* bytes kept for each direction */

static const struct endpoint *const endpoints[LINK_EMULATOR + 1] = {
    [LINK_TTY] = &pty_endpoint, [LINK_TCP] = &tcp_endpoint,  [LINK_I2C] = &bus_endpoint,
    [LINK_SPI] = &bus_endpoint, [LINK_GPIO] = &bus_endpoint,
};

static void emulated_port_note_glass(struct emulated_port *port) {
    LIST_FOR_EACH (struct unit, unit, &port->units)
        recorder_note_glass(&unit->recorder, cable_now(port->cable));
}

static void emulated_port_on_byte(void *context, enum direction direction, uint8_t byte,
                                  usec_t time) {
    struct emulated_port *port = context;
    struct buffer *traffic = &port->traffic[direction];
    if (traffic->length == MAX_TRAFFIC)
        buffer_drop(traffic, MAX_TRAFFIC / 2);
    buffer_add(traffic, &byte, 1);
    LIST_FOR_EACH (struct unit, unit, &port->units)
        recorder_note_byte(&unit->recorder, time);
}

static void emulated_port_on_timer(void *context) {
    emulated_port_update(context);
}

/* Event by event, so that a change that a device makes by itself has its true time too. */
void emulated_port_advance(struct emulated_port *port, usec_t now) {
    emulated_port_note_glass(port);
    for (usec_t next; (next = cable_next_event(port->cable)) <= now;) {
        cable_advance(port->cable, next);
        emulated_port_note_glass(port);
    }
    cable_advance(port->cable, now);
}

void emulated_port_update(struct emulated_port *port) {
    usec_t now = clock_now();
    if (port->state && port->endpoint->collect)
        port->endpoint->collect(port);
    emulated_port_advance(port, now);
    if (port->state) {
        port->endpoint->deliver(port);
    } else {
        uint8_t unheard[256];
        while (cable_read(port->cable, unheard, sizeof(unheard)) > 0)
            continue;
    }
    timer_at(&port->timer, cable_next_event(port->cable));
}

void emulated_port_receive(struct emulated_port *port, const uint8_t *bytes, size_t length) {
    emulated_port_advance(port, clock_now());
    cable_write(port->cable, bytes, length);
    port->largest_backlog = MAX(port->largest_backlog, cable_backlog(port->cable));
    emulated_port_update(port);
}

bool emulated_port_plug(struct emulated_port *port, struct problem *problem) {
    if (port->state)
        return true;
    port->state = must_allocate(port->endpoint->state_size);
    if (port->endpoint->plug(port, problem))
        return true;
    emulated_port_unplug(port);
    return problem_prefix(problem, "%s: ", port->config->port);
}

void emulated_port_unplug(struct emulated_port *port) {
    if (!port->state)
        return;
    port->endpoint->unplug(port);
    free(port->state);
    port->state = NULL;
}

void emulated_port_add_unit(struct emulated_port *port, const struct display_config *config) {
    struct unit *unit = must_allocate(sizeof(*unit));
    unit->port = port;
    unit->config = config;
    unit->emulator = emulator_new(config->protocol, &config->setup, config->quirks);
    recorder_init(&unit->recorder, unit->emulator);
    list_append(&port->units, &unit->node, unit);
    cable_attach(port->cable, unit->emulator);
    emulated_port_update(port);
}

struct emulated_port *emulated_port_new(const struct display_config *config) {
    if (!endpoints[config->link])
        return NULL;
    struct emulated_port *port = must_allocate(sizeof(*port));
    port->config = config;
    port->endpoint = endpoints[config->link];
    struct setup setup = config->setup;
    if (config->link == LINK_GPIO)
        setup.baud = UINT32_MAX; /* the host's edges take the time */
    port->cable = cable_new(&setup, config->echo, clock_now());
    cable_set_quirks(port->cable, &config->cable_quirks);
    cable_observe(port->cable, emulated_port_on_byte, port);
    timer_init(&port->timer, emulated_port_on_timer, port);
    return port;
}

void emulated_port_free(struct emulated_port *port) {
    emulated_port_unplug(port);
    timer_stop(&port->timer);
    LIST_FOR_EACH (struct unit, unit, &port->units) {
        cable_detach(port->cable, unit->emulator);
        emulator_free(unit->emulator);
        recorder_clear(&unit->recorder);
        free(unit);
    }
    cable_free(port->cable);
    buffer_free(&port->traffic[TO_DEVICE]);
    buffer_free(&port->traffic[TO_HOST]);
    free(port);
}
