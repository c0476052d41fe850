/* Where a browser on another machine finds the web page. */
#pragma once

#include "daemon/config/config.h"

/*
 * Such as "http://192.0.2.7:8470/", for the caller to free. NULL if the page is off, or on
 * loopback only, or the machine has no address.
 */
char *page_link(const struct http_config *http);
