#include "protocols/core/emulation/emulator.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "protocols/core/emulation/cable.h"

#define TAP_TIME (200 * MSEC)
#define DRIFT_PERIOD (60.0 * SECOND)

enum { POWER_SWITCH = -1 };

struct emulator *emulator_new(const struct protocol *protocol, const struct setup *setup,
                              const struct value *quirks) {
    struct emulator *emulator = must_allocate(sizeof *emulator);
    struct device device;
    struct problem problem;
    if (!device_init(&device, protocol, setup, &problem))
        assert(!"a setup that was not checked");
    emulator->capabilities = device.capabilities;
    device_clear(&device);

    emulator->model = protocol->emulator;
    emulator->state = must_allocate(emulator->model->state_size);
    emulator->setup = setup;
    emulator->quirks = quirks;
    emulator->wake_at = NEVER;
    if (emulator->model->build)
        emulator->model->build(emulator);
    emulator_drift(emulator, 0);
    return emulator;
}

void emulator_free(struct emulator *emulator) {
    if (emulator)
        free(emulator->state);
    free(emulator);
}

void emulator_set_power(struct emulator *emulator, bool on) {
    if (on == emulator->powered)
        return;
    emulator->powered = on;
    emulator->wake_at = NEVER;
    emulator->busy_until = 0;
    emulator->event_pin = false;
    if (on)
        emulator->model->power_on(emulator);
}

void emulator_set_outputs(struct emulator *emulator, uint8_t low_outputs) {
    uint8_t before = emulator->low_outputs;
    for (unsigned i = 0; i < MAX_GPIO_OUTPUTS; i++)
        if (!emulator->capabilities.gpios.outputs[i].name)
            low_outputs &= ~(1U << i);
    emulator->low_outputs = low_outputs;
    if (low_outputs != before && emulator->powered && emulator->model->outputs_changed)
        emulator->model->outputs_changed(emulator, before);
}

void emulator_set_sensor(struct emulator *emulator, unsigned sensor, double value) {
    emulator->held_sensors |= UINT32_C(1) << sensor;
    emulator->model->set_sensor(emulator, sensor, value);
}

void emulator_set_key(struct emulator *emulator, unsigned key, bool down) {
    emulator->model->set_key(emulator, key, down);
}

static bool cue_pair(struct emulator *emulator, int key, bool first, usec_t duration) {
    if (emulator->cue_count + 2 > MAX_CUES)
        return false;
    usec_t start = MAX(emulator->now, emulator->next_cue_at);
    emulator->cues[emulator->cue_count++] = (struct cue){start, key, first};
    emulator->cues[emulator->cue_count++] = (struct cue){start + duration, key, !first};
    emulator->next_cue_at = start + duration + TAP_TIME;
    return true;
}

bool emulator_tap_key(struct emulator *emulator, unsigned key) {
    return cue_pair(emulator, (int)key, true, TAP_TIME);
}

/* Long enough for a check to go unanswered, which is all that some devices let the host see. */
bool emulator_cycle_power(struct emulator *emulator) {
    return cue_pair(emulator, POWER_SWITCH, false,
                    emulator->capabilities.check_interval + SECOND / 2);
}

void emulator_look(const struct emulator *emulator, struct glass *glass) {
    memset(glass, 0, sizeof *glass);
    frame_clear(&glass->frame);
    bitmap_init(&glass->dots, emulator->capabilities.pixels.width,
                emulator->capabilities.pixels.height);
    if (emulator->powered)
        emulator->model->look(emulator, glass);
}

long emulator_quirk(const struct emulator *emulator, unsigned quirk) {
    return emulator->quirks[quirk].integer;
}

void emulator_work(struct emulator *emulator, usec_t duration) {
    emulator->busy_until = MAX(emulator->now, emulator->busy_until) + duration;
}

usec_t emulator_send(struct emulator *emulator, const uint8_t *bytes, size_t length) {
    return cable_answer(emulator->cable, MAX(emulator->now, emulator->busy_until), bytes, length);
}

void emulator_fill_with_junk(struct emulator *emulator, uint8_t *bytes, size_t length) {
    for (size_t i = 0; i < length; i++) {
        emulator->junk_seed = emulator->junk_seed * 1664525 + 1013904223;
        bytes[i] = 1 + (emulator->junk_seed >> 16) % UINT8_MAX;
    }
}

void emulator_lose(struct emulator *emulator, const char *why) {
    if (emulator->lost_bytes++ == 0)
        emulator->first_loss = why;
}

usec_t emulator_next_event(const struct emulator *emulator) {
    return MIN(emulator->wake_at, emulator->cue_count ? emulator->cues[0].when : NEVER);
}

static void run_cue(struct emulator *emulator) {
    struct cue cue = emulator->cues[0];
    memmove(emulator->cues, emulator->cues + 1, --emulator->cue_count * sizeof cue);
    if (cue.key == POWER_SWITCH)
        emulator_set_power(emulator, cue.on);
    else
        emulator_set_key(emulator, cue.key, cue.on);
}

void emulator_run_event(struct emulator *emulator) {
    if (emulator->wake_at > emulator->now) {
        run_cue(emulator);
        return;
    }
    emulator->wake_at = NEVER;
    if (emulator->model->wake)
        emulator->model->wake(emulator);
}

void emulator_drift(struct emulator *emulator, usec_t age) {
    const struct drift *drifts = emulator->model->drifts;
    for (size_t i = 0; drifts && drifts[i].sensor; i++) {
        int sensor = capabilities_find_sensor(&emulator->capabilities, drifts[i].sensor);
        if (sensor < 0 || emulator->held_sensors >> sensor & 1)
            continue;
        double share = (1 + sin(2 * M_PI * (double)age / DRIFT_PERIOD + (double)i)) / 2;
        emulator->model->set_sensor(emulator, sensor,
                                    drifts[i].low + share * (drifts[i].high - drifts[i].low));
    }
}
