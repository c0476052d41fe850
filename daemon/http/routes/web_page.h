/* The web page's files. */
#pragma once

#include "daemon/http/server/call.h"

bool web_page_has(const char *path);
/* Only for a path that it has. */
void web_page_get(struct call *call);
