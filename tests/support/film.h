/* What someone sees who watches an emulated glass during the test pattern. */
#pragma once

#include "daemon/content/test_pattern.h"
#include "tests/support/world.h"

enum { MAX_SHOTS = 80 };

struct shot {
    struct test_picture picture;
    struct glass glass;
    bool in_step; /* as `world_in_step` */
    /*
     * The lines, between `|`. Cells that are no letters come as `<HEX>`, and a blank one as a
     * space. Then come any symbols that are on, and the brightness unless it is 100.
     */
    char text[1024];
};

struct film {
    unsigned length;
    struct shot shots[MAX_SHOTS];
};

/* Runs the whole test, and looks once at each picture. The caller frees it. */
struct film *film_shoot(const char *display);
/* The text of each picture of a stage, one after another. Lasts until the next call. */
const char *film_text(const struct film *film, enum test_stage stage);
bool films_differ(const struct film *a, const struct film *b);

/*
 * Before any time has passed: gives a display's emulator the glass and wiring that another
 * display's config describes.
 */
void film_swap_glass(const char *display, const char *model);
