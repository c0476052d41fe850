/* libmicrohttpd, run from the loop. One instance is in service at a time. */
#pragma once

#include <microhttpd.h>

#include "daemon/config/config.h"

/* An instance that is not in service yet. NULL, with a problem, for a bad certificate or key. */
struct MHD_Daemon *server_prepare(const struct http_config *config, struct problem *problem);
/* Takes NULL. */
void server_discard(struct MHD_Daemon *instance);

/* Stops the instance in service, and takes over this one. */
void server_start(struct MHD_Daemon *instance);
/* Sends what needs no waiting, then closes every connection. Also when none is in service. */
void server_stop(void);

/* Takes over the descriptor. */
void server_add_connection(int fd, const struct sockaddr *peer, socklen_t length);
