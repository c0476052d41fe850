/* The colours of a backlight, as 0xRRGGBB. */
#pragma once

#include "protocols/core/basics.h"

enum { COLOR_BLACK = 0, COLOR_WHITE = 0xFFFFFF, COLOR_OWN = -1 /* whichever the device has */ };

/* Takes "#ff8000", "ff8000", "#f80" and "255,128,0". */
bool color_parse(const char *text, int *color);

/* The nearest with `levels` even steps of red, green and blue. Only black becomes black. */
int color_nearest(int color, unsigned levels);
