/* Who may use the server. Each argument is a header's value, or NULL where a request has none. */
#pragma once

#include "daemon/config/config.h"

/* Refuses what a page of another site can make a browser send. */
bool guard_check_site(const struct http_config *config, const char *host, const char *origin,
                      struct problem *problem);

bool guard_check_token(const struct http_config *config, const char *authorization,
                       struct problem *problem);

/* `token` is from the URL. A page of another site does not know it, so the site needs no check. */
bool guard_check_webhook(const struct http_config *config, const char *token,
                         struct problem *problem);
