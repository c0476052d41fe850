/* The entities for the lines of the `main` screen. */
#pragma once

#include "daemon/mqtt/home_assistant/draft.h"

void lines_describe(struct entity_draft *draft);
