/* What tells two daemons apart whose configs do not. */
#pragma once

#include "daemon/config/config.h"

/* Random, and the same for as long as this process runs. */
uint64_t identity_of_run(void);

/*
 * The same after a restart: a hash of the machine id, of the hardware, since a cloned disk has the
 * same machine id, and of the state folder or else the config's path. Containers may still share
 * it. The hardware is the board's serial number, or else the network cards' addresses.
 */
uint64_t identity_of_installation(const struct config *config);
