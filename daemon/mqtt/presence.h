/* The daemon on the broker: what each connection subscribes to and publishes, and who hears it. */
#pragma once

#include "daemon/mqtt/branch.h"

/* `config` stays valid until the next call. `changed` is told when `presence_trouble` may have. */
void presence_start(const struct config *config, callback_fn *changed);
/* For a config with the same [mqtt] section. */
void presence_configure(const struct config *config);
/* Takes no more messages. The branches stay. `moving`: the node will have other topics. */
void presence_stop(bool moving);

void presence_connect(void);
void presence_disconnect(void);

void presence_add(struct display *display);
void presence_remove(struct branch *branch, bool returning);

/* For the status line; NULL if there is none. */
const char *presence_trouble(void);
