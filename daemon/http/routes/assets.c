#include "daemon/http/routes/assets.h"

#include <string.h>

const struct asset *assets_find(const struct asset *table, const char *name) {
    for (const struct asset *asset = table; asset->name; asset++)
        if (strcmp(asset->name, name) == 0)
            return asset;
    return NULL;
}
