/* Screens and settings that outlast the daemon. */
#pragma once

#include "daemon/base/timer.h"
#include "daemon/config/config.h"

/*
 * Before `fleet_configure`, at the start and at each reload. Reads the file in `state_dir`, and
 * from then on gives each display that is added the state it last had, with or without a
 * `state_dir`. `config_path`, which may be NULL and must last, tells this daemon from others.
 */
void store_configure(const struct config *config, const char *config_path);

/* Called when a file has added to displays that were running already. NULL for nobody. */
void store_on_merge(callback_fn *callback, void *context);

/* The wall clock was set, as on a board without a clock of its own some time after it boots. */
void store_clock_changed(void);

/* Before `fleet_wind_down`, after which displays take no state. */
void store_wind_down(void);
/* Before `fleet_free`: writes what has changed, turning the loop for a bounded time. */
void store_stop(void);
