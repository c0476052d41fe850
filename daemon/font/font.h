/* A font that FreeType reads, or our own 5x7. All who open one file share it. */
#pragma once

#include "protocols/core/problem.h"

enum { USUAL_FONT_HEIGHT = 12, WIDEST_GLYPH = 512 };

struct font;

/* A font at one of its sizes, with each dot drawn `scale` times as wide and as high. */
struct font_size {
    struct font *font;
    unsigned index; /* of a bitmap font's strike; an outline's dots to the em */
    unsigned scale;
    unsigned height, ascent; /* before scaling */
};

/* A letter's dots, before scaling. */
struct ink {
    int left, top; /* from the pen to the right, and from the baseline upwards */
    unsigned width, height, advance;
    const uint8_t *levels; /* `stride` for each row; they last until the next letter is drawn */
    size_t stride;
    unsigned lowest_lit;
};

/* Blocks. NULL with a problem. */
struct font *font_open(const char *path, struct problem *problem);
struct font *font_builtin(void);
/* Takes NULL. */
void font_close(struct font *font);

const char *font_name(const struct font *font);
/* Differs for another file, and for one that has changed. */
uint64_t font_identity(const struct font *font);

/* The usual height, or the nearest to it at which a font of dots looks as it was drawn. */
unsigned font_natural_height(struct font *font);

unsigned font_least_height(struct font *font);

/* The size that best fills `height`. False if all are higher. */
bool font_choose_size(struct font *font, unsigned height, struct font_size *size);

/* False if the font lacks the letter, or has it larger than `WIDEST_GLYPH`. */
bool font_draw(const struct font_size *size, uint32_t code, struct ink *ink);

static inline bool ink_is_lit(const struct ink *ink, unsigned x, unsigned y) {
    return ink->levels[y * ink->stride + x] >= ink->lowest_lit;
}
