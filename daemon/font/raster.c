#include "daemon/font/raster.h"

#include <stdlib.h>

#define SHORTEST_SHIFT (100 * MSEC)

enum {
    MOST_PLAY = 2,
    /* On the common glass whose top 16 rows have another colour, only line 1 then has that. */
    TOP_MARGIN = 2,
};

/* The shift gets rows that no line could use. All others go between the lines. */
static void raster_divide_height(struct raster *raster, unsigned height) {
    raster->line_count = MIN(height / raster->typeface.height, MAX_LINES);
    if (raster->shift)
        raster->play.y = MIN(height - raster->line_count * raster->typeface.height, MOST_PLAY);
    raster->line_pitch = (height - raster->play.y) / raster->line_count;
    unsigned rest = (height - raster->play.y) % raster->line_count;
    raster->top = MAX(rest / 2, MIN(rest, TOP_MARGIN));
}

static unsigned lettering_find_narrowest(struct lettering *lettering) {
    unsigned narrowest = lettering->space;
    for (uint32_t code = '!'; code <= '~'; code++) {
        const struct glyph *glyph = lettering_glyph(lettering, code);
        narrowest = MIN(narrowest, (unsigned)glyph->width + glyph->gap);
    }
    return narrowest;
}

/*
 * The last letter needs no gap, which mostly leaves the shift its dots for nothing. A frame has a
 * cell for each letter, so that tiny ones may have to stand further apart.
 */
static void raster_divide_width(struct raster *raster, unsigned width) {
    struct lettering *lettering = raster_lettering(raster, 1);
    unsigned spare = (width + lettering->gap) % lettering->pitch;
    if (raster->shift)
        raster->play.x = MIN(MAX(spare, 1), MOST_PLAY);
    raster->width = width - raster->play.x;
    unsigned length = raster->width + lettering->gap, cells = MAX_CELLS / raster->line_count;
    lettering->narrowest = MAX(lettering_find_narrowest(lettering), length / (cells + 1) + 1);
    raster->columns = length / lettering->narrowest;
    lettering_measure(lettering);
}

static bool raster_fits_digit(const struct raster *raster, const struct lettering *lettering) {
    return lettering->pitch <= raster->width;
}

static bool raster_letter(struct raster *raster, unsigned width, struct problem *problem) {
    struct font *font = raster->typeface.font;
    struct lettering *lettering = raster_lettering(raster, 1);
    lettering->height = raster->line_pitch;
    lettering->icon_height = raster->typeface.height;
    if (!font_choose_size(font, raster->typeface.height, &lettering->size))
        return problem_invalid(problem, "font_size: %s has no size as small as %u; try %u",
                               font_name(font), raster->typeface.height, font_least_height(font));
    if (!lettering_measure(lettering))
        return problem_invalid(problem, "font: %s cannot draw the digits 0 to 9 at %u dots",
                               font_name(font), raster->typeface.height);
    raster_divide_width(raster, width);
    raster->largest_size = 1;
    return raster_fits_digit(raster, lettering) ||
           problem_invalid(problem, "font_size: a digit of %s takes %u dots, but a line has %u",
                           font_name(font), lettering->pitch, raster->width);
}

static bool raster_enlarge(struct raster *raster, unsigned size) {
    const struct typeface *typeface = &raster->typeface;
    const struct lettering *small = raster_lettering(raster, 1);
    struct lettering *lettering = raster_lettering(raster, size);
    *lettering = (struct lettering){.spare = small->size,
                                    .height = size * small->height,
                                    .icon_height = size * small->icon_height,
                                    .narrowest = small->narrowest};
    lettering->spare.scale *= size;
    return font_choose_size(typeface->large ? typeface->large : typeface->font,
                            small->size.height * lettering->spare.scale, &lettering->size) &&
           lettering_measure(lettering) && raster_fits_digit(raster, lettering);
}

static bool raster_build(struct raster *raster, const struct pixels *pixels,
                         struct problem *problem) {
    if (raster->typeface.height > pixels->height)
        return problem_invalid(problem,
                               "font_size: a line of %u dots is higher than the glass, "
                               "which has %u",
                               raster->typeface.height, pixels->height);
    raster->shift = pixels->shift ? MAX(pixels->shift, SHORTEST_SHIFT) : 0;
    raster_divide_height(raster, pixels->height);
    if (!raster_letter(raster, pixels->width, problem))
        return false;
    while (raster->largest_size < MIN(raster->line_count, RASTER_SIZES) &&
           raster_enlarge(raster, raster->largest_size + 1))
        raster->largest_size++;
    return true;
}

struct raster *raster_new(const struct pixels *pixels, const char *font, struct problem *problem) {
    struct raster *raster = must_allocate(sizeof *raster);
    if (typeface_open(&raster->typeface, font, pixels->font_size, problem) &&
        raster_build(raster, pixels, problem))
        return raster;
    raster_free(raster);
    return NULL;
}

void raster_free(struct raster *raster) {
    if (!raster)
        return;
    for (size_t i = 0; i < RASTER_SIZES; i++)
        lettering_clear(&raster->letterings[i]);
    typeface_close(&raster->typeface);
    free(raster);
}

void raster_add_lines(struct raster *raster, struct capabilities *capabilities) {
    struct line line = {.kind = LINE_PIXELS, .columns = raster->columns, .raster = raster};
    for (unsigned i = 0; i < raster->line_count; i++)
        capabilities_add_line(capabilities, line, &(struct problem){0});
}

/* To and fro along each row of places, down and then up again, so that each move is one dot. */
struct offset raster_offset(const struct raster *raster, usec_t now) {
    if (!raster->shift)
        return (struct offset){0};
    unsigned across = raster->play.x + 1, last = across * (raster->play.y + 1) - 1;
    unsigned step = now / raster->shift % (2 * (usec_t)last);
    unsigned place = step <= last ? step : 2 * last - step;
    unsigned x = place % across, y = place / across;
    return (struct offset){y % 2 ? raster->play.x - x : x, y};
}

usec_t raster_next_move(const struct raster *raster, usec_t now) {
    return raster->shift ? now - now % raster->shift + raster->shift : NEVER;
}
