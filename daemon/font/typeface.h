/* The fonts that a pixel display's options come to. */
#pragma once

#include "daemon/font/font.h"

struct typeface {
    struct font *font;
    struct font *large; /* the same in bold, for sizes above 1; or NULL */
    unsigned height;    /* of a line */
    bool is_makeshift;  /* our own 5x7, for want of Terminus */
};

/* `path` is NULL and `height` 0 for the default. Blocks. A problem starts with the option's name.
 */
bool typeface_open(struct typeface *typeface, const char *path, unsigned height,
                   struct problem *problem);
void typeface_close(struct typeface *typeface);
