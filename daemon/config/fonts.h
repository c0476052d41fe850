/* The fonts of a pixel display, which are opened when the config is read. */
#pragma once

#include "daemon/config/section.h"

/* Sets `display->raster`, if the device has pixels, and adds its fonts to the fingerprint. */
bool fonts_read(const struct section *section, const struct pixels *pixels,
                struct display_config *display, struct config_warnings *warnings,
                struct problem *problem);
