/* The only place that reads the time. Unit tests link a clock of their own instead. */
#pragma once

#include "protocols/core/basics.h"

usec_t clock_now(void);
struct moment clock_moment(void);

/* Readings of `clock_now` compare between processes that get the same text. NULL if unknown. */
const char *clock_boot_id(void);
