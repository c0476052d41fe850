/* The HTTP front end. */
#pragma once

#include "daemon/config/config.h"

/*
 * Starts, stops or changes the server to match `config`, which stays valid until the next call that
 * succeeds. An unchanged section keeps its connections. On failure nothing has changed.
 */
bool http_configure(const struct config *config, struct problem *problem);

/* After `fleet_free`: sends the last answers, as far as that needs no waiting, and closes. */
void http_stop(void);
