/* Takes each request through its steps: the guard, its route, its body, its answer. */
#pragma once

#include <microhttpd.h>

#include "daemon/config/config.h"
#include "daemon/http/server/router.h"

/* The guard goes by `config`. With NULL, new requests are told that the server stops. */
void dispatch_configure(const struct http_config *config, const struct route *table);

/* libmicrohttpd's access handler, and its MHD_OPTION_NOTIFY_COMPLETED. */
enum MHD_Result dispatch_step(void *unused, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *data,
                              size_t *size, void **context);
void dispatch_finish(void *unused, struct MHD_Connection *connection, void **context,
                     enum MHD_RequestTerminationCode code);
