/*
 * The listening socket. It is ours and not libmicrohttpd's, which at its limit would leave
 * newcomers waiting without a word.
 */
#pragma once

#include <sys/socket.h>

#include "daemon/config/config.h"

/* Takes over the descriptor. */
typedef void accepted_fn(int fd, const struct sockaddr *peer, socklen_t length);

/* Listens at the section's address from now on. On failure the earlier one stays. */
bool listener_open(const struct http_config *config, accepted_fn *accepted,
                   struct problem *problem);
/* Also when it is not open. */
void listener_close(void);
