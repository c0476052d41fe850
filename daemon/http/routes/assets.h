/* Files that assets.cmake compiles into the program. */
#pragma once

#include "protocols/core/basics.h"

/* A table ends with an entry that has no name. */
struct asset {
    const char *name;
    const char *type; /* for Content-Type */
    const char *etag; /* with its quotes */
    size_t length;
    const char *text;
};

extern const struct asset web_assets[], openapi_assets[];

/* NULL if there is none. */
const struct asset *assets_find(const struct asset *table, const char *name);
