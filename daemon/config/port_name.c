/* The `port` key. */
#include <string.h>

#include "daemon/base/encoding.h"
#include "daemon/config/section.h"

#define TCP_SCHEME "tcp://"
#define EMULATOR "emulator"

static const struct {
    const char *name, *ports;
} transports[] = {
    [TRANSPORT_SERIAL] = {"serial", "a serial port such as /dev/ttyUSB0, tcp://HOST:PORT"},
    [TRANSPORT_I2C] = {"i2c", "/dev/i2c-N"},
    [TRANSPORT_SPI] = {"spi", "/dev/spidevB.C"},
    [TRANSPORT_GPIO] = {"gpio", "/dev/gpiochipN"},
};

/* "emulator", or "emulator:spi" and the like. */
static int emulator_transport(const struct display_config *display) {
    const char *rest = display->port + strlen(EMULATOR);
    if (!*rest)
        return protocol_default_transport(display->protocol);
    for (size_t i = 0; *rest == ':' && i < COUNT_OF(transports); i++)
        if (strcasecmp(rest + 1, transports[i].name) == 0)
            return (int)i;
    return -1;
}

/* The transport, or -1 if this is no port at all. */
static int classify(struct display_config *display) {
    const char *slash = strrchr(display->port, '/');
    if (text_after(display->port, EMULATOR)) {
        display->link = LINK_EMULATOR;
        return emulator_transport(display);
    }
    if (text_after(display->port, TCP_SCHEME)) {
        display->link = LINK_TCP;
        return TRANSPORT_SERIAL;
    }
    if (!slash || strstr(display->port, "://"))
        return -1;
    if (text_after(slash, "/i2c-")) {
        display->link = LINK_I2C;
        return TRANSPORT_I2C;
    }
    if (text_after(slash, "/gpiochip")) {
        display->link = LINK_GPIO;
        return TRANSPORT_GPIO;
    }
    display->link = text_after(slash, "/spidev") ? LINK_SPI : LINK_TTY;
    return display->link == LINK_SPI ? TRANSPORT_SPI : TRANSPORT_SERIAL;
}

static bool refuse(const struct display_config *display, struct problem *problem) {
    problem_invalid(problem, "port: %s cannot be on \"%.200s\"; give ", display->protocol->name,
                    display->port);
    for (size_t i = 0; i < COUNT_OF(transports); i++)
        if (display->protocol->wiring.transports >> i & 1)
            problem_append(problem, "%s, ", transports[i].ports);
    problem_append(problem, "or " EMULATOR);
    return false;
}

bool port_name_parse(struct display_config *display, struct problem *problem) {
    int transport = classify(display);
    if (transport < 0 || !(display->protocol->wiring.transports >> transport & 1))
        return refuse(display, problem);
    display->setup = protocol_default_setup(display->protocol, transport);
    if (display->link != LINK_TCP)
        return true;
    if (!host_and_port_parse(display->port + strlen(TCP_SCHEME), &display->tcp_host,
                             &display->tcp_port, problem))
        return problem_prefix(problem, "port: ");
    return display->tcp_port ||
           problem_invalid(problem, "port: write tcp://HOST:PORT, with the number");
}
