/* The routes that take a command: from a body as typed, from a form, or from the query. */
#pragma once

#include "daemon/http/server/call.h"

void command_post(struct call *call);

/* For the path TOKEN/NAME. The guard has the contract of `struct route`. */
bool webhook_guard(const struct http_config *config, const struct call *call,
                   struct problem *problem);
void webhook_get(struct call *call);
void webhook_post(struct call *call);
