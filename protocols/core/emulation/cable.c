#include "protocols/core/emulation/cable.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#define DRIFT_STEP (100 * MSEC)

enum { FIFO_SIZE = 16, PAUSE_BYTES = 4, IDLE_BUS = 0xFF };

struct timed_byte {
    usec_t arrival;
    uint8_t byte;
};

/* One direction of the wire. Bytes before `head` are gone; those from `flying` are on their way. */
struct lane {
    struct timed_byte *bytes;
    size_t head, flying, end, capacity;
    usec_t free_at;
    usec_t pause; /* a longer time between two bytes ends a burst */

    enum cable_fault fault;
    unsigned fault_skip;
    uint8_t fault_mask;
};

struct cable {
    struct setup setup;
    bool echo;
    struct cable_quirks quirks;
    usec_t stray_at; /* when the last stray 00 begins */
    usec_t born, now, drifted;
    struct lane lanes[2];
    struct emulator **devices;
    size_t device_count;
    struct emulator *selected; /* on a bus */
    bool reading;
    cable_observer_fn *observer;
    void *observer_context;
};

struct cable *cable_new(const struct setup *setup, bool echo, usec_t now) {
    struct cable *cable = must_allocate(sizeof *cable);
    cable->setup = (struct setup){.transport = setup->transport, .baud = setup->baud};
    cable->echo = echo;
    cable->lanes[TO_DEVICE].pause = cable->lanes[TO_HOST].pause = wire_time(setup, PAUSE_BYTES);
    cable->born = cable->now = cable->drifted = now;
    return cable;
}

void cable_free(struct cable *cable) {
    assert(cable->device_count == 0);
    free(cable->lanes[TO_DEVICE].bytes);
    free(cable->lanes[TO_HOST].bytes);
    free(cable->devices);
    free(cable);
}

void cable_attach(struct cable *cable, struct emulator *emulator) {
    cable->devices =
        must_resize(cable->devices, (cable->device_count + 1) * sizeof(struct emulator *));
    cable->devices[cable->device_count++] = emulator;
    emulator->cable = cable;
    emulator->now = cable->now;
    emulator_set_power(emulator, true);
}

void cable_detach(struct cable *cable, struct emulator *emulator) {
    for (size_t i = 0; i < cable->device_count; i++)
        if (cable->devices[i] == emulator)
            cable->devices[i] = cable->devices[--cable->device_count];
    if (cable->selected == emulator)
        cable->selected = NULL;
    emulator->cable = NULL;
}

void cable_set_quirks(struct cable *cable, const struct cable_quirks *quirks) {
    cable->quirks = *quirks;
}

void cable_set_clock(struct cable *cable, unsigned hertz) {
    cable->setup.baud = hertz;
}

void cable_observe(struct cable *cable, cable_observer_fn *observer, void *context) {
    cable->observer = observer;
    cable->observer_context = context;
}

static void observe(const struct cable *cable, enum direction direction, uint8_t byte) {
    if (cable->observer)
        cable->observer(cable->observer_context, direction, byte, cable->now);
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

static usec_t transmit(struct cable *cable, enum direction direction, usec_t start,
                       const uint8_t *bytes, size_t length) {
    struct lane *lane = &cable->lanes[direction];
    usec_t delay = direction == TO_HOST ? cable->quirks.delay : 0;
    start = MAX(start, lane->free_at);
    lane_make_room(lane, length);
    for (size_t i = 0; i < length; i++) {
        struct timed_byte timed = {start + wire_time(&cable->setup, i + 1) + delay, bytes[i]};
        if (lane_passes(lane, &timed.byte))
            lane->bytes[lane->end++] = timed;
    }
    return lane->free_at = start + wire_time(&cable->setup, length);
}

/* When the byte `ahead` places behind the next arrives, or the last before a pause. */
static usec_t lane_arrival(const struct lane *lane, size_t ahead) {
    if (lane->flying == lane->end)
        return NEVER;
    size_t last = MIN(lane->flying + ahead, lane->end - 1), at = lane->flying;
    while (at < last && lane->bytes[at + 1].arrival <= lane->bytes[at].arrival + lane->pause)
        at++;
    return lane->bytes[at].arrival;
}

static usec_t next_event(const struct cable *cable, size_t bytes_ahead) {
    usec_t next = MIN(lane_arrival(&cable->lanes[TO_DEVICE], bytes_ahead),
                      lane_arrival(&cable->lanes[TO_HOST], bytes_ahead));
    for (size_t i = 0; i < cable->device_count; i++)
        next = MIN(next, emulator_next_event(cable->devices[i]));
    return next;
}

usec_t cable_next_event(const struct cable *cable) {
    return next_event(cable, FIFO_SIZE - 1);
}

static void set_time(struct cable *cable, usec_t now) {
    cable->now = MAX(cable->now, now);
    bool drifts = cable->now >= cable->drifted + DRIFT_STEP;
    if (drifts)
        cable->drifted = cable->now;
    for (size_t i = 0; i < cable->device_count; i++) {
        cable->devices[i]->now = cable->now;
        if (drifts)
            emulator_drift(cable->devices[i], cable->now - cable->born);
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

static void run_due_events(struct cable *cable) {
    struct lane *down = &cable->lanes[TO_DEVICE], *up = &cable->lanes[TO_HOST];
    for (size_t i = 0; i < cable->device_count; i++)
        if (emulator_next_event(cable->devices[i]) <= cable->now)
            emulator_run_event(cable->devices[i]);
    if (lane_arrival(up, 0) <= cable->now)
        observe(cable, TO_HOST, up->bytes[up->flying++].byte);
    if (lane_arrival(down, 0) <= cable->now) {
        uint8_t byte = down->bytes[down->flying++].byte;
        down->head = down->flying;
        for (size_t i = 0; i < cable->device_count; i++)
            deliver(cable->devices[i], byte);
        observe(cable, TO_DEVICE, byte);
    }
}

void cable_advance(struct cable *cable, usec_t now) {
    for (usec_t next; (next = next_event(cable, 0)) <= now;) {
        set_time(cable, next);
        run_due_events(cable);
    }
    set_time(cable, now);
}

void cable_write(struct cable *cable, const uint8_t *bytes, size_t length) {
    if (cable->echo)
        transmit(cable, TO_HOST, MAX(cable->now, cable->lanes[TO_DEVICE].free_at), bytes, length);
    const struct quirk_bytes *refusal = &cable->quirks.refusal;
    if (!cable_quirks_refuse(&cable->quirks, bytes, length))
        transmit(cable, TO_DEVICE, cable->now, bytes, length);
    else if (refusal->length)
        cable_answer(cable, cable->now + wire_time(&cable->setup, length), refusal->bytes,
                     refusal->length);
}

size_t cable_read(struct cable *cable, uint8_t *bytes, size_t capacity) {
    struct lane *lane = &cable->lanes[TO_HOST];
    size_t length = MIN(capacity, lane->flying - lane->head);
    for (size_t i = 0; i < length; i++)
        bytes[i] = lane->bytes[lane->head++].byte;
    return length;
}

size_t cable_backlog(const struct cable *cable) {
    return cable->lanes[TO_DEVICE].end - cable->lanes[TO_DEVICE].flying;
}

size_t cable_unheard(const struct cable *cable) {
    return cable->lanes[TO_HOST].end - cable->lanes[TO_HOST].head;
}

/* A device that goes on sending at once has not let go of the line. */
static void take_back_stray(struct cable *cable, usec_t start) {
    struct lane *lane = &cable->lanes[TO_HOST];
    if (start > cable->stray_at || lane->flying == lane->end ||
        lane->free_at != cable->stray_at + wire_time(&cable->setup, 1))
        return;
    lane->end--;
    lane->free_at = cable->stray_at;
}

usec_t cable_answer(struct cable *cable, usec_t start, const uint8_t *bytes, size_t length) {
    if (!cable->quirks.stray_zero)
        return transmit(cable, TO_HOST, start, bytes, length);
    take_back_stray(cable, start);
    cable->stray_at = transmit(cable, TO_HOST, start, bytes, length);
    transmit(cable, TO_HOST, cable->stray_at, BYTES(0));
    return cable->stray_at;
}

void cable_inject(struct cable *cable, enum direction direction, const uint8_t *bytes,
                  size_t length) {
    transmit(cable, direction, cable->now, bytes, length);
}

void cable_plan_fault(struct cable *cable, enum direction direction, enum cable_fault fault,
                      unsigned skip, uint8_t mask) {
    struct lane *lane = &cable->lanes[direction];
    lane->fault = fault;
    lane->fault_skip = skip;
    lane->fault_mask = mask;
}

bool cable_fault_is_waiting(const struct cable *cable, enum direction direction) {
    return cable->lanes[direction].fault != FAULT_NONE;
}

usec_t cable_now(const struct cable *cable) {
    return cable->now;
}

bool cable_event_pin(const struct cable *cable) {
    for (size_t i = 0; i < cable->device_count; i++)
        if (cable->devices[i]->event_pin)
            return true;
    return false;
}

static void pass_one_byte_time(struct cable *cable) {
    cable_advance(cable, cable->now + wire_time(&cable->setup, 1));
    if (cable->selected && !cable->selected->powered)
        cable->selected = NULL;
}

bool cable_bus_begin(struct cable *cable, int address, bool reading) {
    bool i2c = cable->setup.transport == TRANSPORT_I2C;
    bool spi = cable->setup.transport == TRANSPORT_SPI;
    cable->selected = NULL;
    cable->reading = reading;
    if (i2c)
        pass_one_byte_time(cable);
    for (size_t i = 0; i < cable->device_count; i++) {
        struct emulator *device = cable->devices[i];
        if (device->powered && (!i2c || device->setup->address == address) &&
            (device->model->bus_begin(device, reading) || spi))
            cable->selected = device;
    }
    return cable->selected || spi;
}

uint8_t cable_bus_clock(struct cable *cable, uint8_t byte) {
    bool spi = cable->setup.transport == TRANSPORT_SPI;
    bool down = spi || !cable->reading, up = spi || cable->reading;
    uint8_t answer = IDLE_BUS;
    pass_one_byte_time(cable);
    if (cable->selected && (!down || lane_passes(&cable->lanes[TO_DEVICE], &byte)))
        answer = cable->selected->model->bus_clock(cable->selected, byte);
    if (up && !lane_passes(&cable->lanes[TO_HOST], &answer))
        answer = IDLE_BUS;
    if (down)
        observe(cable, TO_DEVICE, byte);
    if (up)
        observe(cable, TO_HOST, answer);
    return answer;
}

void cable_bus_turn(struct cable *cable) {
    cable->reading = true;
}

void cable_bus_end(struct cable *cable) {
    if (cable->selected && cable->selected->powered)
        cable->selected->model->bus_end(cable->selected);
    cable->selected = NULL;
}

static void send_messages(struct cable *cable, const struct exchange *exchange) {
    for (size_t i = 0; i < exchange->length; i++) {
        if (i % exchange->message_length == 0)
            cable_bus_begin(cable, UNADDRESSED, false);
        cable_bus_clock(cable, exchange->bytes[i]);
        if ((i + 1) % exchange->message_length == 0)
            cable_bus_end(cable);
    }
}

/* From writing to reading. False if the device refuses. */
static bool turn_around(struct cable *cable, int address) {
    if (cable->setup.transport != TRANSPORT_I2C) {
        cable_bus_turn(cable);
        return true;
    }
    cable_bus_end(cable);
    return cable_bus_begin(cable, address, true);
}

static enum transfer_result transfer_leg(struct cable *cable, int address,
                                         const struct exchange *exchange, uint8_t *answer) {
    bool spi = cable->setup.transport == TRANSPORT_SPI;
    for (size_t i = 0; i < cable->device_count; i++)
        if (spi || cable->devices[i]->setup->address == address)
            emulator_set_outputs(cable->devices[i], exchange->low_outputs);
    if (exchange->outputs_only)
        return TRANSFER_DONE;
    if (cable_quirks_refuse(&cable->quirks, exchange->bytes, exchange->length)) {
        pass_one_byte_time(cable);
        return TRANSFER_REFUSED;
    }
    if (exchange->message_length) {
        send_messages(cable, exchange);
        return TRANSFER_DONE;
    }
    bool accepted = cable_bus_begin(cable, address, exchange->length == 0);
    if (spi)
        cable_advance(cable, cable->now + exchange->select_wait);
    for (size_t i = 0; accepted && i < exchange->length; i++) {
        uint8_t level = cable_bus_clock(cable, exchange->bytes[i]);
        accepted = !(spi && exchange->ready_check && i == 0 && level != 0);
    }
    if (accepted && exchange->length > 0 && exchange->expect > 0)
        accepted = turn_around(cable, address);
    for (size_t i = 0; accepted && i < exchange->expect; i++)
        answer[i] = cable_bus_clock(cable, 0);
    cable_bus_end(cable);
    return accepted ? TRANSFER_DONE : TRANSFER_REFUSED;
}

enum transfer_result cable_transfer(struct cable *cable, int address,
                                    const struct exchange *exchange, uint8_t *answer) {
    enum transfer_result result = TRANSFER_DONE;
    struct exchange leg;
    for (size_t i = 0; result == TRANSFER_DONE && exchange_get_leg(exchange, i, &leg); i++)
        result = transfer_leg(cable, address, &leg, answer);
    return result;
}
