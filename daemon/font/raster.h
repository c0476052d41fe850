/* How lines of text lie on the dots of a pixel display, and what they are lettered in. */
#pragma once

#include "daemon/font/lettering.h"
#include "daemon/font/typeface.h"
#include "protocols/core/capabilities.h"

enum { RASTER_SIZES = 4 };

struct offset {
    unsigned x, y;
};

struct raster {
    struct typeface typeface;
    unsigned line_count, line_pitch;
    unsigned width;   /* of a line, in dots */
    unsigned columns; /* the most letters that it holds */
    unsigned top;
    struct offset play; /* how far the picture can move, with all of it on the glass */
    usec_t shift;       /* between moves */
    unsigned largest_size;
    struct lettering letterings[RASTER_SIZES]; /* of size 1 and up */
};

/* `font` is where `pixels->font` leads. Blocks. A problem starts with the option's name. */
struct raster *raster_new(const struct pixels *pixels, const char *font, struct problem *problem);
/* Takes NULL. */
void raster_free(struct raster *raster);

/* Gives a device its lines. The raster must outlive it. */
void raster_add_lines(struct raster *raster, struct capabilities *capabilities);

static inline struct lettering *raster_lettering(struct raster *raster, unsigned size) {
    return &raster->letterings[size - 1];
}

/* Where the picture stands against burn-in, and when it next moves, which may be NEVER. */
struct offset raster_offset(const struct raster *raster, usec_t now);
usec_t raster_next_move(const struct raster *raster, usec_t now);

/* The top left corner of a line. */
static inline struct offset raster_corner(const struct raster *raster, unsigned line,
                                          struct offset offset) {
    return (struct offset){offset.x, offset.y + raster->top + line * raster->line_pitch};
}
