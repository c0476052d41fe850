/* A display as Home Assistant entities, derived from its capabilities. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/display/display.h"

/* Every display has the entity of this platform and id, so it can be found by that one. */
#define ANCHOR_ENTITY "notify"

struct entity {
    const char *platform;
    const char *id;         /* letters, digits and `_` */
    struct buffer *members; /* a JSON object that is still open */
};

typedef void entity_fn(void *context, const struct entity *entity);

void entities_list(const struct display *display, entity_fn *visit, void *context);
