/* A display's availability, state, sensors and keys. */
#pragma once

#include "daemon/display/events.h"
#include "daemon/mqtt/branch.h"

/* Everything retained is to be sent again. */
void publisher_refresh(struct branch *branch);
void publisher_notify(struct branch *branch, const struct event *event);

void publisher_say_daemon(bool online);
void publisher_say_offline(const struct branch *branch);

/* Whether the display has, or will have, a value for `sensor/NAME`. */
bool publisher_has_sensor(const struct branch *branch, const char *name);

/* Clears a display's retained topics. Its sensors are known only from `capabilities`, which may be
 * NULL.
 */
void publisher_clear(const char *display, const struct capabilities *capabilities);
