#include "daemon/config/fonts.h"

#include <assert.h>
#include <string.h>

#include "daemon/config/files.h"
#include "daemon/font/raster.h"

static const char makeshift[] =
    "font: Terminus is missing, so text is in the built-in 5x7; install fonts-terminus-otb";

static void warn_of_makeshift(const struct section *section, struct config_warnings *warnings) {
    for (size_t i = 0; i < warnings->count; i++)
        if (strstr(warnings->messages[i], makeshift))
            return;
    AUTO_FREE char *place = section_place(section, "font");
    config_warn(warnings, place, "%s", makeshift);
}

bool fonts_read(const struct section *section, const struct pixels *pixels,
                struct display_config *display, struct config_warnings *warnings,
                struct problem *problem) {
    if (!pixels->width)
        return true;
    AUTO_FREE char *path = pixels->font ? path_beside(section->path, pixels->font) : NULL;
    display->raster = raster_new(pixels, path, problem);
    if (!display->raster)
        return false;
    display->fingerprint += font_identity(display->raster->typeface.font);
    if (display->raster->typeface.is_makeshift)
        warn_of_makeshift(section, warnings);
    return true;
}

void display_config_init_device(const struct display_config *display, struct device *device) {
    struct problem problem;
    if (!device_init(device, display->protocol, &display->setup, &problem))
        assert(!"a config that was not checked");
    if (display->raster)
        raster_add_lines(display->raster, &device->capabilities);
}
