/* A bar, as finely as its line can draw one. */
#pragma once

#include "daemon/content/layout/strip.h"

struct strip strip_of_bar(const struct room *room, double percent);
