#include "daemon/link/link.h"

#include <stdlib.h>

#include "daemon/link/bus.h"

static struct link *construct(const struct display_config *config) {
    switch (config->link) {
    case LINK_TTY:
        return tty_link_new();
    case LINK_TCP:
        return tcp_link_new();
    case LINK_I2C:
    case LINK_SPI:
    case LINK_GPIO:
        return bus_link_new();
    case LINK_EMULATOR:
        break;
    }
    return emulator_link_new(config);
}

void link_prepare(const struct display_config *config) {
    if (config->link != LINK_EMULATOR && config->setup.transport != TRANSPORT_SERIAL)
        bus_start(config->port);
}

struct link *link_new(struct display_config *config, const struct gpios *gpios,
                      const struct link_events *events, void *owner) {
    struct link *link = construct(config);
    link->config = display_config_retain(config);
    link->gpios = gpios ? *gpios : (struct gpios){0};
    link->gpios.event.name = must_copy_text(link->gpios.event.name);
    for (size_t i = 0; i < MAX_GPIO_OUTPUTS; i++)
        link->gpios.outputs[i].name = must_copy_text(link->gpios.outputs[i].name);
    link->events = events;
    link->owner = owner;
    return link;
}

void link_free(struct link *link) {
    link->ops->close(link);
    if (link->ops->release)
        link->ops->release(link);
    display_config_release(link->config);
    free((char *)link->gpios.event.name);
    for (size_t i = 0; i < MAX_GPIO_OUTPUTS; i++)
        free((char *)link->gpios.outputs[i].name);
    free(link);
}
