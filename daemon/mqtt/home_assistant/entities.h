/* A display as Home Assistant entities, derived from its capabilities. */
#pragma once

#include "daemon/mqtt/home_assistant/draft.h"

/* Every display has the entity of this platform and id, so it can be found by that one. */
#define ANCHOR_ENTITY "notify"

void entities_list(const struct display *display, entity_fn *visit, void *context);
