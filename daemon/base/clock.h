/* The only place that reads the time. Unit tests link a clock of their own instead. */
#pragma once

#include "protocols/basics.h"

usec_t clock_now(void);
struct moment clock_moment(void);
