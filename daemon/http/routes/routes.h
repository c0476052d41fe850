/* Which function answers which request. */
#pragma once

#include "daemon/http/server/router.h"

extern const struct route routes[];
