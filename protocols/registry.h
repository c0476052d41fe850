#pragma once

#include "protocols/core/protocol.h"

/* Ends with NULL. */
extern const struct protocol *const protocols[];

/* In any case. NULL, with a problem that suggests one, if there is none. */
const struct protocol *protocol_find(const char *name, struct problem *problem);
