/*
 * The far side of the nodes that tests/shims/bus_shim.c fakes. Like a kernel, it serves one
 * transfer at a time, and answers when its time on the bus is over.
 */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "tests/emulator/emulated_port.h"
#include "tests/emulator/fake_pair.h"
#include "tests/emulator/fake_pins.h"
#include "tests/shims/bus_shim.h"

struct bus {
    struct list_node node;
    char *path;
    struct sockaddr_un address;
    int socket; /* or -1 */
    struct watch watch;
    struct timer transfer_end;
    struct bus_call call;
    struct sockaddr_un caller;
    socklen_t caller_length;
    bool selected;
    struct list pins;
    struct fake_pair pair; /* of LINK_GPIO */
};

static struct list buses;

static bool bus_take_call(struct bus *bus) {
    bus->caller_length = sizeof bus->caller;
    return recvfrom(bus->socket, &bus->call, sizeof bus->call, 0, (struct sockaddr *)&bus->caller,
                    &bus->caller_length) > 0;
}

/* An empty answer says that the node has gone. */
static void bus_answer(struct bus *bus, size_t size) {
    if (bus_call_is_answered(&bus->call))
        sendto(bus->socket, &bus->call, size, MSG_NOSIGNAL, (struct sockaddr *)&bus->caller,
               bus->caller_length);
}

static void bus_on_transfer_end(void *context) {
    struct bus *bus = context;
    bus_answer(bus, bus_call_size(&bus->call));
    watch_change(&bus->watch, EPOLLIN);
}

static void clock_bytes(struct cable *cable, uint8_t *bytes, size_t length) {
    for (size_t i = 0; i < length; i++)
        bytes[i] = cable_bus_clock(cable, bytes[i]);
}

static void run_i2c(struct emulated_port *port, struct bus_call *call) {
    call->acknowledged = cable_bus_begin(port->cable, call->address, call->reading);
    if (call->acknowledged)
        clock_bytes(port->cable, call->bytes, call->length);
    cable_bus_end(port->cable);
}

/* spidevB.C and spidevB.D share their clock and data lines. */
static bool neighbour_is_selected(const struct bus *bus) {
    const char *dot = strrchr(bus->path, '.');
    size_t through_dot = dot ? (size_t)(dot + 1 - bus->path) : SIZE_MAX;
    LIST_FOR_EACH (struct bus, other, &buses)
        if (other != bus && other->selected && strncmp(other->path, bus->path, through_dot) == 0)
            return true;
    return false;
}

static const char *spi_fault(const struct emulated_port *port, uint8_t mode, uint32_t clock) {
    if (mode != 0)
        return "not SPI mode 0";
    if (clock == 0 || clock > port->config->setup.baud)
        return "the clock is too fast";
    if (clock < port->config->protocol->wiring.bus_clock_min)
        return "the clock is too slow";
    return neighbour_is_selected(port->state) ? "another chip is selected too" : NULL;
}

static void run_spi_transfer(struct emulated_port *port, uint8_t mode,
                             const struct spi_transfer *transfer, uint8_t *bytes) {
    struct bus *bus = port->state;
    const char *fault = transfer->length > 0 ? spi_fault(port, mode, transfer->clock) : NULL;
    if (fault) {
        port->misframed += transfer->length;
        port->line_fault = fault;
        memset(bytes, UINT8_MAX, transfer->length);
        return;
    }
    if (!bus->selected)
        cable_bus_begin(port->cable, UNADDRESSED, false);
    clock_bytes(port->cable, bytes, transfer->length);
    cable_advance(port->cable, cable_now(port->cable) + transfer->delay);
    bus->selected = transfer->keep_selected;
    if (!bus->selected)
        cable_bus_end(port->cable);
}

static void run_spi(struct emulated_port *port, struct bus_call *call) {
    for (size_t i = 0, done = 0; i < call->transfer_count; done += call->transfers[i++].length)
        run_spi_transfer(port, call->mode, &call->transfers[i], call->bytes + done);
}

static void run_call(struct emulated_port *port) {
    struct bus *bus = port->state;
    emulated_port_advance(port, bus->call.made_at);
    if (port->config->link == LINK_GPIO)
        fake_pair_call(&bus->pair, &bus->call);
    else if (bus->call.gpio && !bus->call.reading)
        fake_pins_drive(&bus->pins, bus->call.line, bus->call.high);
    else if (!bus->call.gpio)
        (port->config->link == LINK_I2C ? run_i2c : run_spi)(port, &bus->call);
}

static void bus_collect(struct emulated_port *port) {
    struct bus *bus = port->state;
    while (!timer_is_running(&bus->transfer_end) && bus_take_call(bus)) {
        run_call(port);
        if (bus_call_is_answered(&bus->call)) {
            watch_change(&bus->watch, 0);
            timer_at(&bus->transfer_end, cable_now(port->cable));
        }
    }
}

static void bus_on_call(void *port, uint32_t events) {
    (void)events;
    emulated_port_update(port);
}

static void bus_deliver(struct emulated_port *port) {
    struct bus *bus = port->state;
    fake_pins_deliver(&bus->pins);
}

static bool bus_listen(struct emulated_port *port, const char *folder) {
    struct bus *bus = port->state;
    LIST_FOR_EACH (struct unit, unit, &port->units)
        if (!fake_pins_add(&bus->pins, unit->emulator, folder, bus->address.sun_path))
            return false;
    if (port->config->link == LINK_GPIO &&
        !fake_pair_plug(&bus->pair, port, bus->path, bus->address.sun_path))
        return false;
    unlink(bus->address.sun_path);
    bus->socket = socket(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    return bus->socket >= 0 &&
           bind(bus->socket, (struct sockaddr *)&bus->address, sizeof bus->address) == 0 &&
           watch_start(&bus->watch, bus->socket, EPOLLIN, bus_on_call, port) &&
           fake_file_create(bus->path);
}

static bool bus_plug(struct emulated_port *port, struct problem *problem) {
    struct bus *bus = port->state;
    const char *folder = getenv(FAKE_NODES);
    list_append(&buses, &bus->node, bus);
    bus->socket = -1;
    timer_init(&bus->transfer_end, bus_on_transfer_end, bus);
    if (!folder)
        return problem_invalid(problem, "$" FAKE_NODES " must name a folder for the faked nodes");
    bus->path = must_format("%s/%s", folder, basename(port->config->port));
    bus->address.sun_family = AF_UNIX;
    /* Displays on one GPIO chip have a bus each. */
    const char *own = port->config->link == LINK_GPIO ? port->config->name : "";
    if ((size_t)snprintf(bus->address.sun_path, sizeof bus->address.sun_path, "%s%s.socket",
                         bus->path, own) >= sizeof bus->address.sun_path)
        return problem_invalid(problem, "$" FAKE_NODES " is too long for a socket's name");
    return bus_listen(port, folder) ||
           problem_invalid(problem, "cannot fake it in %s: %s", folder, strerror(errno));
}

static void bus_hang_up(struct bus *bus) {
    shutdown(bus->socket, SHUT_RD);
    if (timer_is_running(&bus->transfer_end))
        bus_answer(bus, 0);
    while (bus_take_call(bus))
        bus_answer(bus, 0);
    timer_stop(&bus->transfer_end);
    watch_stop(&bus->watch);
    close(bus->socket);
}

static void bus_unplug(struct emulated_port *port) {
    struct bus *bus = port->state;
    if (bus->path) {
        unlink(bus->path);
        unlink(bus->address.sun_path);
    }
    cable_bus_end(port->cable);
    if (bus->socket >= 0)
        bus_hang_up(bus);
    fake_pins_clear(&bus->pins);
    fake_pair_unplug(&bus->pair, bus->path);
    list_remove(&buses, &bus->node);
    free(bus->path);
}

const struct endpoint bus_endpoint = {
    .state_size = sizeof(struct bus),
    .plug = bus_plug,
    .unplug = bus_unplug,
    .collect = bus_collect,
    .deliver = bus_deliver,
};
