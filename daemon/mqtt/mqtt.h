/* The MQTT front end. */
#pragma once

#include "daemon/base/timer.h"
#include "daemon/config/config.h"

/*
 * Starts, stops or changes the client to match `config`, which stays valid until the next call that
 * succeeds. An unchanged section keeps its connection. On failure nothing has changed.
 * Called before `fleet_configure`.
 */
bool mqtt_configure(const struct config *config, struct problem *problem);

bool mqtt_is_connected(void);
/* What is wrong on the broker, for the status line; NULL if nothing is. */
const char *mqtt_trouble(void);
/* Calls back whenever either may have changed, until the wind-down. */
void mqtt_on_connection_change(callback_fn *callback, void *context);

/* Before `fleet_free`: takes no more commands, and marks the displays and the daemon offline. */
void mqtt_wind_down(void);
/* After `fleet_free`: turns the loop until all is sent, for a second at most, and disconnects. */
void mqtt_stop(void);
