#include "daemon/display/attachment.h"

#include "daemon/link/emulator_link.h"

void attachment_init(struct attachment *attachment, struct display_config *config,
                     struct port *shared, const struct peer_ops *ops, void *owner) {
    struct peer *peer = &attachment->peer;
    *attachment = (struct attachment){.peer.name = config->name};
    display_config_init_device(config, &peer->device);
    port_join(shared ? shared : port_new(config, &peer->device.capabilities.gpios), peer, ops,
              owner);
    if (config->link != LINK_EMULATOR)
        return;
    attachment->emulator = emulator_new(config->protocol, &config->setup, config->quirks);
    cable_attach(emulator_link_cable(port_link(peer->port)), attachment->emulator);
}

void attachment_leave(struct attachment *attachment) {
    attachment_report_losses(attachment);
    if (attachment->emulator)
        cable_detach(attachment->emulator->cable, attachment->emulator);
    emulator_free(attachment->emulator);
    port_leave(&attachment->peer);
}

void attachment_clear(struct attachment *attachment) {
    device_clear(&attachment->peer.device);
}

void attachment_warn(struct attachment *attachment, const char *warning) {
    log_once(&attachment->warnings, LOG_WARNING, attachment->peer.name, "%s", warning);
}

void attachment_report_losses(struct attachment *attachment) {
    if (attachment->emulator && attachment->emulator->lost_bytes)
        log_once(&attachment->warnings, LOG_WARNING, attachment->peer.name,
                 "the emulator lost a byte: %s", attachment->emulator->first_loss);
}

struct emulator *attachment_emulator(struct attachment *attachment) {
    if (attachment->emulator)
        emulator_link_cable(port_link(attachment->peer.port));
    return attachment->emulator;
}
