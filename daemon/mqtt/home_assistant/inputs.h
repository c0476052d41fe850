/* The entities for sensors and keys. */
#pragma once

#include "daemon/mqtt/home_assistant/draft.h"

void inputs_describe(struct entity_draft *draft);
