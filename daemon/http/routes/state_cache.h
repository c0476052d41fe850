/* Answers with displays' states, serialised once for each revision. */
#pragma once

#include "daemon/http/server/answer.h"

/* For one display, or with NULL for the list of all. The answer is shared. */
struct answer state_cache_answer(const struct display *display);
void state_cache_clear(void);
