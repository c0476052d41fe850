/* The entities for power, brightness and the switches. */
#pragma once

#include "daemon/mqtt/home_assistant/draft.h"

void settings_describe(struct entity_draft *draft);
