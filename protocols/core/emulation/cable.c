#include "protocols/core/emulation/cable.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#define DRIFT_STEP (100 * MSEC)

enum { FIFO_SIZE = 16, IDLE_BUS = 0xFF };

struct timed_byte {
    usec_t arrival;
    uint8_t byte;
};

/* One direction of the wire. Bytes before `head` are gone; those from `flying` are on their way. */
struct lane {
    struct timed_byte *bytes;
    size_t head, flying, end, capacity;
    usec_t free_at;

    enum rig_fault fault;
    unsigned fault_skip;
    uint8_t fault_mask;
};

struct rig {
    struct setup setup;
    bool echo;
    usec_t born, now, drifted;
    struct lane lanes[2];
    struct emulator **devices;
    size_t device_count;
    struct emulator *selected; /* on a bus */
    bool reading;
    rig_observer_fn *observer;
    void *observer_context;
};

struct rig *rig_new(const struct setup *setup, bool echo, usec_t now) {
    struct rig *rig = must_allocate(sizeof *rig);
    rig->setup = (struct setup){.transport = setup->transport, .baud = setup->baud};
    rig->echo = echo;
    rig->born = rig->now = rig->drifted = now;
    return rig;
}

void rig_free(struct rig *rig) {
    assert(rig->device_count == 0);
    free(rig->lanes[TO_DEVICE].bytes);
    free(rig->lanes[TO_HOST].bytes);
    free(rig->devices);
    free(rig);
}

void rig_attach(struct rig *rig, struct emulator *emulator) {
    rig->devices = must_resize(rig->devices, (rig->device_count + 1) * sizeof(struct emulator *));
    rig->devices[rig->device_count++] = emulator;
    emulator->rig = rig;
    emulator->now = rig->now;
    emulator_set_power(emulator, true);
}

void rig_detach(struct rig *rig, struct emulator *emulator) {
    for (size_t i = 0; i < rig->device_count; i++)
        if (rig->devices[i] == emulator)
            rig->devices[i] = rig->devices[--rig->device_count];
    if (rig->selected == emulator)
        rig->selected = NULL;
    emulator->rig = NULL;
}

void rig_observe(struct rig *rig, rig_observer_fn *observer, void *context) {
    rig->observer = observer;
    rig->observer_context = context;
}

static void observe(const struct rig *rig, enum direction direction, uint8_t byte) {
    if (rig->observer)
        rig->observer(rig->observer_context, direction, byte, rig->now);
}

static void lane_make_room(struct lane *lane, size_t length) {
    if (lane->end + length <= lane->capacity)
        return;
    if (lane->head)
        memmove(lane->bytes, lane->bytes + lane->head,
                (lane->end - lane->head) * sizeof *lane->bytes);
    lane->flying -= lane->head;
    lane->end -= lane->head;
    lane->head = 0;
    lane->capacity = MAX(lane->capacity, 2 * (lane->end + length));
    lane->bytes = must_resize(lane->bytes, lane->capacity * sizeof *lane->bytes);
}

/* False if the byte is dropped. */
static bool lane_passes(struct lane *lane, uint8_t *byte) {
    if (lane->fault == FAULT_NONE || lane->fault_skip-- > 0)
        return true;
    bool dropped = lane->fault == FAULT_DROP;
    *byte ^= lane->fault_mask;
    lane->fault = FAULT_NONE;
    return !dropped;
}

static usec_t transmit(struct rig *rig, enum direction direction, usec_t start,
                       const uint8_t *bytes, size_t length) {
    struct lane *lane = &rig->lanes[direction];
    start = MAX(start, lane->free_at);
    lane_make_room(lane, length);
    for (size_t i = 0; i < length; i++) {
        struct timed_byte timed = {start + wire_time(&rig->setup, i + 1), bytes[i]};
        if (lane_passes(lane, &timed.byte))
            lane->bytes[lane->end++] = timed;
    }
    return lane->free_at = start + wire_time(&rig->setup, length);
}

/* When the byte `ahead` places behind the next arrives, or the last if there are fewer. */
static usec_t lane_arrival(const struct lane *lane, size_t ahead) {
    if (lane->flying == lane->end)
        return NEVER;
    return lane->bytes[MIN(lane->flying + ahead, lane->end - 1)].arrival;
}

static usec_t next_event(const struct rig *rig, size_t bytes_ahead) {
    usec_t next = MIN(lane_arrival(&rig->lanes[TO_DEVICE], bytes_ahead),
                      lane_arrival(&rig->lanes[TO_HOST], bytes_ahead));
    for (size_t i = 0; i < rig->device_count; i++)
        next = MIN(next, emulator_next_event(rig->devices[i]));
    return next;
}

usec_t rig_next_event(const struct rig *rig) {
    return next_event(rig, FIFO_SIZE - 1);
}

static void set_time(struct rig *rig, usec_t now) {
    rig->now = MAX(rig->now, now);
    bool drifts = rig->now >= rig->drifted + DRIFT_STEP;
    if (drifts)
        rig->drifted = rig->now;
    for (size_t i = 0; i < rig->device_count; i++) {
        rig->devices[i]->now = rig->now;
        if (drifts)
            emulator_drift(rig->devices[i], rig->now - rig->born);
    }
}

static void deliver(struct emulator *device, uint8_t byte) {
    if (!device->powered)
        return;
    if (device->now < device->busy_until)
        emulator_lose(device, "it came while the device was busy");
    else
        device->model->receive(device, byte);
}

static void run_due_events(struct rig *rig) {
    struct lane *down = &rig->lanes[TO_DEVICE], *up = &rig->lanes[TO_HOST];
    for (size_t i = 0; i < rig->device_count; i++)
        if (emulator_next_event(rig->devices[i]) <= rig->now)
            emulator_run_event(rig->devices[i]);
    if (lane_arrival(up, 0) <= rig->now)
        observe(rig, TO_HOST, up->bytes[up->flying++].byte);
    if (lane_arrival(down, 0) <= rig->now) {
        uint8_t byte = down->bytes[down->flying++].byte;
        down->head = down->flying;
        for (size_t i = 0; i < rig->device_count; i++)
            deliver(rig->devices[i], byte);
        observe(rig, TO_DEVICE, byte);
    }
}

void rig_advance(struct rig *rig, usec_t now) {
    for (usec_t next; (next = next_event(rig, 0)) <= now;) {
        set_time(rig, next);
        run_due_events(rig);
    }
    set_time(rig, now);
}

void rig_write(struct rig *rig, const uint8_t *bytes, size_t length) {
    if (rig->echo)
        transmit(rig, TO_HOST, MAX(rig->now, rig->lanes[TO_DEVICE].free_at), bytes, length);
    transmit(rig, TO_DEVICE, rig->now, bytes, length);
}

size_t rig_read(struct rig *rig, uint8_t *bytes, size_t capacity) {
    struct lane *lane = &rig->lanes[TO_HOST];
    size_t length = MIN(capacity, lane->flying - lane->head);
    for (size_t i = 0; i < length; i++)
        bytes[i] = lane->bytes[lane->head++].byte;
    return length;
}

size_t rig_backlog(const struct rig *rig) {
    return rig->lanes[TO_DEVICE].end - rig->lanes[TO_DEVICE].flying;
}

usec_t rig_answer(struct rig *rig, usec_t start, const uint8_t *bytes, size_t length) {
    return transmit(rig, TO_HOST, start, bytes, length);
}

void rig_inject(struct rig *rig, enum direction direction, const uint8_t *bytes, size_t length) {
    transmit(rig, direction, rig->now, bytes, length);
}

void rig_plan_fault(struct rig *rig, enum direction direction, enum rig_fault fault, unsigned skip,
                    uint8_t mask) {
    struct lane *lane = &rig->lanes[direction];
    lane->fault = fault;
    lane->fault_skip = skip;
    lane->fault_mask = mask;
}

bool rig_fault_is_waiting(const struct rig *rig, enum direction direction) {
    return rig->lanes[direction].fault != FAULT_NONE;
}

usec_t rig_now(const struct rig *rig) {
    return rig->now;
}

bool rig_event_pin(const struct rig *rig) {
    for (size_t i = 0; i < rig->device_count; i++)
        if (rig->devices[i]->event_pin)
            return true;
    return false;
}

static void pass_one_byte_time(struct rig *rig) {
    rig_advance(rig, rig->now + wire_time(&rig->setup, 1));
    if (rig->selected && !rig->selected->powered)
        rig->selected = NULL;
}

bool rig_bus_begin(struct rig *rig, int address, bool reading) {
    bool i2c = rig->setup.transport == TRANSPORT_I2C;
    rig->selected = NULL;
    rig->reading = reading;
    if (i2c)
        pass_one_byte_time(rig);
    for (size_t i = 0; i < rig->device_count; i++) {
        struct emulator *device = rig->devices[i];
        if (device->powered && (!i2c || device->setup->address == address) &&
            (device->model->bus_begin(device, reading) || !i2c))
            rig->selected = device;
    }
    return rig->selected || !i2c;
}

uint8_t rig_bus_clock(struct rig *rig, uint8_t byte) {
    bool spi = rig->setup.transport == TRANSPORT_SPI;
    bool down = spi || !rig->reading, up = spi || rig->reading;
    uint8_t answer = IDLE_BUS;
    pass_one_byte_time(rig);
    if (rig->selected && (!down || lane_passes(&rig->lanes[TO_DEVICE], &byte)))
        answer = rig->selected->model->bus_clock(rig->selected, byte);
    if (up && !lane_passes(&rig->lanes[TO_HOST], &answer))
        answer = IDLE_BUS;
    if (down)
        observe(rig, TO_DEVICE, byte);
    if (up)
        observe(rig, TO_HOST, answer);
    return answer;
}

void rig_bus_end(struct rig *rig) {
    if (rig->selected && rig->selected->powered)
        rig->selected->model->bus_end(rig->selected);
    rig->selected = NULL;
}

enum transfer_result rig_transfer(struct rig *rig, int address, const struct exchange *exchange,
                                  uint8_t *answer) {
    bool spi = rig->setup.transport == TRANSPORT_SPI;
    bool accepted = rig_bus_begin(rig, address, exchange->length == 0);
    for (size_t i = 0; accepted && i < exchange->length; i++) {
        uint8_t level = rig_bus_clock(rig, exchange->bytes[i]);
        accepted = !(spi && exchange->ready_check && i == 0 && level != 0);
    }
    for (size_t i = 0; accepted && i < exchange->expect; i++)
        answer[i] = rig_bus_clock(rig, 0);
    rig_bus_end(rig);
    return accepted ? TRANSFER_DONE : TRANSFER_REFUSED;
}
