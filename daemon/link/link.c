#include "daemon/link/link.h"

#include <stdlib.h>

static struct link *construct(const struct display_config *config) {
    switch (config->link) {
    case LINK_TTY:
        return tty_link_new();
    case LINK_TCP:
        return tcp_link_new();
    case LINK_I2C:
    case LINK_SPI:
        return bus_link_new();
    case LINK_EMULATOR:
        break;
    }
    return emulator_link_new(config);
}

struct link *link_new(struct display_config *config, const char *event_gpio,
                      const struct link_events *events, void *owner) {
    struct link *link = construct(config);
    link->config = display_config_retain(config);
    link->event_gpio = must_copy_text(event_gpio);
    link->events = events;
    link->owner = owner;
    return link;
}

void link_free(struct link *link) {
    link->ops->close(link);
    if (link->ops->release)
        link->ops->release(link);
    display_config_release(link->config);
    free((char *)link->event_gpio);
    free(link);
}
