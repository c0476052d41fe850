#include "daemon/display/connection.h"

#include <assert.h>

#include "daemon/link/emulator_link.h"

void connection_init(struct connection *connection, struct display_config *config,
                     struct port *shared, const struct peer_ops *ops, void *owner) {
    struct peer *peer = &connection->peer;
    struct problem problem;
    *connection = (struct connection){.peer.name = config->name};
    if (!device_init(&peer->device, config->protocol, &config->setup, &problem))
        assert(!"a config that was not checked");
    port_join(shared ? shared : port_new(config, peer->device.capabilities.event_gpio), peer, ops,
              owner);
    if (config->link != LINK_EMULATOR)
        return;
    connection->emulator = emulator_new(config->protocol, &config->setup, config->quirks);
    cable_attach(emulator_link_cable(port_link(peer->port)), connection->emulator);
}

void connection_leave(struct connection *connection) {
    connection_report_losses(connection);
    if (connection->emulator)
        cable_detach(connection->emulator->cable, connection->emulator);
    emulator_free(connection->emulator);
    port_leave(&connection->peer);
}

void connection_clear(struct connection *connection) {
    device_clear(&connection->peer.device);
}

void connection_warn(struct connection *connection, const char *warning) {
    log_once(&connection->warnings, LOG_WARNING, connection->peer.name, "%s", warning);
}

void connection_report_losses(struct connection *connection) {
    if (connection->emulator && connection->emulator->lost_bytes)
        log_once(&connection->warnings, LOG_WARNING, connection->peer.name,
                 "the emulator lost a byte: %s", connection->emulator->first_loss);
}

struct emulator *connection_emulator(struct connection *connection) {
    if (connection->emulator)
        emulator_link_cable(port_link(connection->peer.port));
    return connection->emulator;
}
