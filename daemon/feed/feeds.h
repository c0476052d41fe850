/* [screen] sections: screens that follow an MQTT topic. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/mqtt/broker/message.h"

/*
 * The config before must still be valid; NULL ends all feeds, and leaves their screens. Once back
 * in the loop, it removes each screen that a feed once filled and no feed fills now.
 */
void feeds_configure(const struct config *config);

/* At each connect. */
void feeds_subscribe(void);
void feeds_receive(const struct message *message);
