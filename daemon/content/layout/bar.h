/* A bar, as finely as its line can draw one. */
#pragma once

#include "daemon/content/layout/strip.h"

struct strip strip_of_bar(struct typesetter *setter, unsigned line, double percent);
