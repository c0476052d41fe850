/* Times in ISO 8601, as programs and people write them. */
#pragma once

#include "protocols/core/basics.h"

/*
 * `2026-01-31T08:00:00.123+01:00`, to microseconds since 1970. A blank may stand for the `T`, and
 * the seconds or the whole time may be left out. Without `Z` or an offset it is local time.
 */
bool iso_time_parse(const char *text, int64_t *wall);
