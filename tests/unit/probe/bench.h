/*
 * Emulators on a virtual port. This file stands in for the kinds of link, so one program includes
 * it once. A serial line is modelled bit by bit: at the wrong baud rate each end receives what a
 * UART would make of the other's signal.
 */
#pragma once

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/probe/search.h"
#include "tests/support/check.h"
#include "tests/support/virtual_clock.h"

#define TTY "/nowhere/tty"
#define TCP "tcp://server.invalid:2000"
#define I2C "/nowhere/i2c-1"
#define SPI "/nowhere/spidev0.0"

#define TICK (MSEC / 2)
#define IDLE_TICK (10 * MSEC)

enum { FRAME_BITS = 10, MAX_SIGNAL = 1 << 16, MAX_UNITS = 32 };

/* One direction of a serial line. Times are in microseconds. */
struct line_signal {
    struct {
        double start, bit;
        uint8_t byte;
    } frames[MAX_SIGNAL];
    size_t count, passed;
    double free_at;
    double read_to; /* the receiver looks for a start bit from here */
};

/* What a test sets before `bench_probe`. */
struct conditions {
    bool echo;
    bool ignores_baud; /* as behind USB or a server: bytes arrive unchanged */
    double clock_error;
    usec_t delay; /* of the host's input */
    unsigned missing_baud;
    int taken_address;
    usec_t unplug_after;
    /* Plays a stranger instead of emulators. */
    void (*stranger)(uint8_t byte);
    const char *chatter; /* what it says without being asked, and how often */
    usec_t chatter_interval;
    uint8_t (*register_at)(int address, size_t index); /* on a bus, any such address answers */
};

static struct {
    struct conditions conditions;
    struct config *config;
    struct cable *cable;
    struct emulator *units[MAX_UNITS];
    size_t unit_count;
    unsigned baud; /* the devices' */
    struct link *open_link;
    struct timer timer;
    struct line_signal down, up;
    usec_t began, took, next_chatter;
    size_t bus_bytes_written;

    char *sections, *progress;
    struct problem problem;
} bench;

static void signal_send(struct line_signal *signal, double start, double baud, uint8_t byte) {
    assert_true(signal->count < MAX_SIGNAL);
    start = fmax(start, signal->free_at);
    signal->frames[signal->count].start = start;
    signal->frames[signal->count].bit = SECOND / baud;
    signal->frames[signal->count++].byte = byte;
    signal->free_at = start + FRAME_BITS * (SECOND / baud);
}

static bool frame_level(uint8_t byte, int bit) {
    return bit >= FRAME_BITS || (0x200 | byte << 1) >> bit & 1;
}

static bool signal_level(const struct line_signal *signal, double time) {
    bool level = true;
    for (size_t i = signal->passed; i < signal->count && signal->frames[i].start <= time; i++)
        level = frame_level(signal->frames[i].byte,
                            (int)((time - signal->frames[i].start) / signal->frames[i].bit));
    return level;
}

static double signal_next_edge(struct line_signal *signal) {
    for (; signal->passed < signal->count; signal->passed++) {
        uint8_t byte = signal->frames[signal->passed].byte;
        for (int bit = 0; bit < FRAME_BITS; bit++) {
            double time =
                signal->frames[signal->passed].start + bit * signal->frames[signal->passed].bit;
            if (time >= signal->read_to && !frame_level(byte, bit) &&
                (bit == 0 || frame_level(byte, bit - 1)))
                return time;
        }
    }
    return INFINITY;
}

/* The next byte that is whole by `now`, or -1. Like most firmware, it ignores framing errors. */
static int signal_receive(struct line_signal *signal, double baud, usec_t now) {
    double bit = SECOND / baud;
    for (double edge;
         (edge = signal_next_edge(signal)) + (FRAME_BITS - 0.5) * bit <= (double)now;) {
        bool glitch = signal_level(signal, edge + bit / 2);
        signal->read_to = edge + (glitch ? 0.5 : FRAME_BITS - 0.5) * bit;
        int byte = 0;
        for (int i = 0; i < 8; i++)
            byte |= signal_level(signal, edge + (i + 1.5) * bit) << i;
        if (!glitch)
            return byte;
    }
    return -1;
}

static bool signal_is_due(struct line_signal *signal, usec_t now) {
    return signal_next_edge(signal) <= (double)(now + IDLE_TICK);
}

static double device_baud(void) {
    return bench.baud * (1 + bench.conditions.clock_error);
}

static double host_baud(void) {
    const struct link *link = bench.open_link;
    return link && !bench.conditions.ignores_baud ? link->config->setup.baud : device_baud();
}

static void stranger_say(const void *bytes, size_t length) {
    for (size_t i = 0; i < length; i++)
        signal_send(&bench.up, (double)clock_now(), device_baud(), ((const uint8_t *)bytes)[i]);
}

static void run_devices(void) {
    uint8_t answer;
    cable_advance(bench.cable, clock_now());
    for (int byte; (byte = signal_receive(&bench.down, device_baud(), clock_now())) >= 0;) {
        cable_write(bench.cable, BYTES(byte));
        if (bench.conditions.stranger)
            bench.conditions.stranger(byte);
    }
    while (cable_read(bench.cable, &answer, 1))
        stranger_say(&answer, 1);
    if (bench.conditions.chatter && clock_now() >= bench.next_chatter) {
        stranger_say(bench.conditions.chatter, strlen(bench.conditions.chatter));
        bench.next_chatter = clock_now() + bench.conditions.chatter_interval;
    }
}

static void on_tick(void *context) {
    (void)context;
    run_devices();
    usec_t until = clock_now() - bench.conditions.delay;
    for (int byte; (byte = signal_receive(&bench.up, host_baud(), until)) >= 0;)
        if (bench.open_link)
            bench.open_link->events->received(bench.open_link->owner, BYTES(byte));
    struct link *link = bench.open_link;
    if (link && bench.conditions.unplug_after &&
        clock_now() >= bench.began + bench.conditions.unplug_after) {
        bench.open_link = NULL;
        link->events->closed(link->owner, "the device has gone");
    }
    bool under_way = signal_is_due(&bench.down, clock_now()) || signal_is_due(&bench.up, until);
    timer_at(&bench.timer,
             MIN(cable_next_event(bench.cable), clock_now() + (under_way ? TICK : IDLE_TICK)));
}

static void bench_open(struct link *link) {
    const struct setup *setup = &link->config->setup;
    if (setup->baud == bench.conditions.missing_baud) {
        link->events->closed(link->owner, "this port cannot run at that rate");
    } else if (setup->transport == TRANSPORT_I2C &&
               setup->address == bench.conditions.taken_address) {
        link->events->closed(link->owner, "a kernel driver owns this address");
    } else {
        bench.open_link = link;
        link->events->opened(link->owner);
    }
}

static void bench_close(struct link *link) {
    if (bench.open_link == link)
        bench.open_link = NULL;
}

static void bench_send(struct link *link, const struct exchange *exchange) {
    (void)link;
    timer_no_later_than(&bench.timer, clock_now() + TICK);
    for (size_t i = 0; i < exchange->length; i++) {
        signal_send(&bench.down, (double)clock_now(), host_baud(), exchange->bytes[i]);
        if (bench.conditions.echo)
            signal_send(&bench.up, (double)clock_now(), host_baud(), exchange->bytes[i]);
    }
}

/* A bus link whose answer waits for the transfer to end. */
struct bench_bus {
    struct link link;
    struct timer timer;
    enum transfer_result result;
    uint8_t answer[MAX_HEARD];
    size_t length;
};

static void on_transfer_end(void *context) {
    struct bench_bus *bus = context;
    bus->link.events->transferred(bus->link.owner, bus->result, bus->answer, bus->length);
}

static void bench_transfer(struct link *link, const struct exchange *exchange) {
    struct bench_bus *bus = (struct bench_bus *)link;
    int address = link->config->setup.address;
    cable_advance(bench.cable, clock_now());
    bench.bus_bytes_written += exchange->length;
    bus->result = bench.unit_count ? cable_transfer(bench.cable, address, exchange, bus->answer)
                                   : TRANSFER_REFUSED;
    bus->length = exchange->expect;
    for (size_t i = 0; bench.conditions.register_at && i < bus->length; i++) {
        bus->answer[i] = bench.conditions.register_at(address, i);
        bus->result = TRANSFER_DONE;
    }
    timer_at(&bus->timer, MAX(cable_now(bench.cable), clock_now() + TICK));
}

static struct link *serial_link_new(usec_t latency, usec_t jitter) {
    static const struct link_ops ops = {
        .open = bench_open, .close = bench_close, .send = bench_send};
    return must_copy(&(struct link){.ops = &ops, .latency = latency, .jitter = jitter},
                     sizeof(struct link));
}

struct link *tty_link_new(void) {
    return serial_link_new(60 * MSEC, 2 * MSEC);
}

struct link *tcp_link_new(void) {
    return serial_link_new(500 * MSEC, 20 * MSEC);
}

struct link *bus_link_new(void) {
    static const struct link_ops ops = {
        .open = bench_open, .close = bench_close, .send = bench_transfer};
    struct bench_bus *bus = must_allocate(sizeof *bus);
    bus->link.ops = &ops;
    timer_init(&bus->timer, on_transfer_end, bus);
    return &bus->link;
}

static int bench_clear(void **state) {
    (void)state;
    for (size_t i = 0; i < bench.unit_count; i++) {
        cable_detach(bench.cable, bench.units[i]);
        emulator_free(bench.units[i]);
    }
    if (bench.cable)
        cable_free(bench.cable);
    timer_stop(&bench.timer);
    config_free(bench.config);
    free(bench.sections);
    free(bench.progress);
    bench.unit_count = bench.bus_bytes_written = 0;
    bench.down.count = bench.down.passed = bench.up.count = bench.up.passed = 0;
    bench.down.free_at = bench.up.free_at = 0;
    bench.cable = NULL;
    bench.config = NULL;
    bench.sections = bench.progress = NULL;
    return 0;
}

static struct config *parse_or_fail(const char *text) {
    struct problem problem;
    struct config *config = config_parse(text, strlen(text), "test.conf", false, &problem);
    if (!config)
        fail_msg("%s in:\n%s", problem.message, text);
    return config;
}

/* The displays of `config` share the port. Without any, a stranger may have it at 9600 baud. */
static void bench_build(struct conditions conditions, const char *config) {
    bench_clear(NULL);
    bench.conditions = conditions;
    bench.config = parse_or_fail(config);
    struct setup setup = {.baud = 9600};
    if (bench.config->display_count > 0)
        setup = bench.config->displays[0]->setup;
    bench.baud = setup.baud;
    /* The signals have the line's timing, so the cable's own wire takes next to none. */
    if (setup.transport == TRANSPORT_SERIAL)
        setup.baud = 10000000;
    bench.cable = cable_new(&setup, false, clock_now());
    for (size_t i = 0; i < bench.config->display_count; i++) {
        const struct display_config *display = bench.config->displays[i];
        bench.units[i] = emulator_new(display->protocol, &display->setup, display->quirks);
        cable_attach(bench.cable, bench.units[bench.unit_count++]);
    }
    timer_init(&bench.timer, on_tick, NULL);
    if (setup.transport == TRANSPORT_SERIAL)
        timer_soon(&bench.timer);
}

/* Whatever is found must be a valid config, and nothing may have been stored. */
static void bench_probe(const char *port) {
    size_t length;
    FILE *progress = open_memstream(&bench.progress, &length);
    bench.began = clock_now();
    bench.sections = search_port(port, virtual_clock_step, progress, &bench.problem);
    bench.took = clock_now() - bench.began;
    fclose(progress);
    virtual_clock_run(SECOND);
    if (bench.sections)
        config_free(parse_or_fail(bench.sections));
    for (size_t i = 0; i < bench.unit_count; i++)
        if (bench.units[i]->stores)
            fail_msg("%s at %u baud stored something:\n%s",
                     bench.config->displays[i]->protocol->name, bench.baud, bench.progress);
}
