/* What a link to emulators inside the daemon offers beyond link.h. */
#pragma once

#include "daemon/link/link.h"

/* The cable, brought up to the present. What the caller does to it is looked at soon afterwards. */
struct cable *emulator_link_cable(struct link *link);

/* Pulls the cable, or puts it back. */
void emulator_link_plug(struct link *link, bool plugged);
