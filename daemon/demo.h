/* What `--demo` does with the displays that it adds to the config. */
#pragma once

#include "daemon/config/config.h"

/*
 * Once, after `fleet_configure`. Gives each display its protocol's demo content, unless it has
 * stored screens or the config has one for it, and begins to press keys.
 */
void demo_start(const struct config *config);
/* Harmless without a start. */
void demo_stop(void);
