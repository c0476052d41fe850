/* The daemon's own description, at /api/v1/daemon. It holds no secret. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/http/server/call.h"

/* `config` stays valid until the next call. */
void about_configure(const struct config *config);
void about_get(struct call *call);
