/* Screens and settings that outlast the daemon. */
#pragma once

#include "daemon/config/config.h"

/*
 * Before `fleet_configure`, at the start and at each reload. Reads the file in `state_dir`, and
 * from then on gives each display that is added the state it last had, with or without a
 * `state_dir`.
 */
void store_configure(const struct config *config);

/* The wall clock was set, as on a board without a clock of its own some time after it boots. */
void store_clock_changed(void);

/* Before `fleet_free`: writes what has changed, turning the loop for a bounded time. */
void store_stop(void);
