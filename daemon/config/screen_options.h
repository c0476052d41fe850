/* The options of a screen, which commands and [screen] sections spell alike. */
#pragma once

#include "protocols/core/param.h"

#define MAX_SECONDS 315360000.0 /* ten years */

enum { SCREEN_ALIGN, SCREEN_OVERFLOW, SCREEN_BLINK, SCREEN_PRIORITY, SCREEN_DWELL, SCREEN_TTL };

extern const struct param screen_options[];
