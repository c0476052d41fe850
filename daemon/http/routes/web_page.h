/* The web page's files. */
#pragma once

#include "daemon/http/server/call.h"

bool page_has(const char *path);
/* Only for a path that it has. */
void page_get(struct call *call);
