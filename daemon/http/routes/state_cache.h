/* Answers with displays' states. One display's is serialised once for each revision. */
#pragma once

#include "daemon/http/routes/listing.h"

extern const struct listing state_listing;

/* The answer is shared. */
struct answer state_cache_answer(const struct display *display);
void state_cache_clear(void);
