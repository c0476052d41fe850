#include "tests/emulator/emulated_port.h"

#include <stdlib.h>

#include "daemon/api/json_writer.h"

enum { MAX_TRAFFIC = 1 << 20 }; /* bytes kept for each direction */

static const struct endpoint *const endpoints[LINK_EMULATOR + 1] = {
    [LINK_TTY] = &pty_endpoint,
    [LINK_TCP] = &tcp_endpoint,
    [LINK_I2C] = &bus_endpoint,
    [LINK_SPI] = &bus_endpoint,
};

static void unit_put_change(struct unit *unit, usec_t time) {
    const struct panel *panel = &unit->emulator->panel;
    struct buffer *out = &unit->changes;
    json_begin_object(out, NULL);
    json_put_seconds(out, "time", time);
    json_begin_array(out, "glass");
    for (unsigned line = 0; line < panel->line_count; line++) {
        char text[MAX_LINE_TEXT];
        frame_line_text(panel, &unit->recorded.frame, line, text);
        json_put_text(out, NULL, text);
    }
    json_end_array(out);
    json_put_integer(out, "brightness", unit->recorded.brightness);
    json_end_object(out);
}

static void unit_note_glass(struct unit *unit, usec_t time) {
    if (!unit->recording)
        return;
    struct glass glass;
    emulator_look(unit->emulator, &glass);
    if (glass.brightness == unit->recorded.brightness &&
        frame_equal(&unit->emulator->panel, &glass.frame, &unit->recorded.frame))
        return;
    unit->recorded = glass;
    unit_put_change(unit, time);
}

void unit_record(struct unit *unit) {
    unit->recording = true;
    emulator_look(unit->emulator, &unit->recorded);
    buffer_free(&unit->changes);
    json_begin_array(&unit->changes, NULL);
}

static void station_note_glass(struct station *station) {
    LIST_FOR_EACH (struct unit, unit, &station->units)
        unit_note_glass(unit, rig_now(station->rig));
}

static void station_on_byte(void *context, enum direction direction, uint8_t byte, usec_t time) {
    (void)time;
    struct station *station = context;
    struct buffer *traffic = &station->traffic[direction];
    if (traffic->length == MAX_TRAFFIC)
        buffer_drop(traffic, MAX_TRAFFIC / 2);
    buffer_add(traffic, &byte, 1);
    station_note_glass(station);
}

static void station_on_timer(void *context) {
    station_update(context);
}

/* Event by event, so that a change that a device makes by itself has its true time too. */
static void station_advance(struct station *station, usec_t now) {
    station_note_glass(station);
    for (usec_t next; (next = rig_next_event(station->rig)) <= now;) {
        rig_advance(station->rig, next);
        station_note_glass(station);
    }
    rig_advance(station->rig, now);
}

void station_update(struct station *station) {
    station_advance(station, clock_now());
    if (station->state) {
        station->endpoint->deliver(station);
    } else {
        uint8_t unheard[256];
        while (rig_read(station->rig, unheard, sizeof(unheard)) > 0)
            continue;
    }
    timer_at(&station->timer, rig_next_event(station->rig));
}

void station_receive(struct station *station, const uint8_t *bytes, size_t length) {
    station_advance(station, clock_now());
    rig_write(station->rig, bytes, length);
    station->largest_backlog = MAX(station->largest_backlog, rig_backlog(station->rig));
    station_update(station);
}

bool station_plug(struct station *station, struct problem *problem) {
    if (station->state)
        return true;
    station->state = must_allocate(station->endpoint->state_size);
    if (station->endpoint->plug(station, problem))
        return true;
    station_unplug(station);
    return problem_prefix(problem, "%s: ", station->config->port);
}

void station_unplug(struct station *station) {
    if (!station->state)
        return;
    station->endpoint->unplug(station);
    free(station->state);
    station->state = NULL;
}

void station_add_unit(struct station *station, const struct display_config *config) {
    struct unit *unit = must_allocate(sizeof(*unit));
    unit->station = station;
    unit->config = config;
    unit->emulator = emulator_new(config->protocol, &config->setup, config->quirks);
    list_append(&station->units, &unit->node, unit);
    rig_attach(station->rig, unit->emulator);
    station_update(station);
}

struct station *station_new(const struct display_config *config) {
    if (!endpoints[config->link])
        return NULL;
    struct station *station = must_allocate(sizeof(*station));
    station->config = config;
    station->endpoint = endpoints[config->link];
    station->rig = rig_new(&config->setup, config->echo, clock_now());
    rig_observe(station->rig, station_on_byte, station);
    timer_init(&station->timer, station_on_timer, station);
    return station;
}

void station_free(struct station *station) {
    station_unplug(station);
    timer_stop(&station->timer);
    LIST_FOR_EACH (struct unit, unit, &station->units) {
        rig_detach(station->rig, unit->emulator);
        emulator_free(unit->emulator);
        buffer_free(&unit->changes);
        free(unit);
    }
    rig_free(station->rig);
    buffer_free(&station->traffic[TO_DEVICE]);
    buffer_free(&station->traffic[TO_HOST]);
    free(station);
}
