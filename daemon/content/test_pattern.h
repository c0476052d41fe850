/*
 * The pictures that show whether a config describes its glass. They are made of cells and not laid
 * out as text, so nothing in them scrolls, is aligned, or stands in for something else.
 */
#pragma once

#include "protocols/core/protocol.h"

/* In the order in which they come. A device gets those that can tell something about it. */
enum test_stage {
    TEST_NUMBERS,  /* each line's number, and how many there are: 1/2 */
    TEST_RULER,    /* 1234567890123... up to the cell before the last */
    TEST_ENDS,     /* the ruler with ] in each last cell; corners of a matrix; a border of pixels */
    TEST_SEGMENTS, /* one picture for each segment, row of dots, LED of a cell, and symbol */
    TEST_GLYPHS,   /* `protocol.telling_glyphs` */
    TEST_DIM,      /* the numbers again, at a low brightness */
    TEST_STAGES,
};

struct test_picture {
    enum test_stage stage;
    unsigned index; /* within the stage */
};

/* The picture with this number, from 0. False behind the last. */
bool test_pattern_find(const struct device *device, unsigned number, struct test_picture *picture);

/*
 * Draws the whole frame, which on a pixel display then points to `dots`, and changes those of the
 * settings that concern the glass.
 */
void test_pattern_draw(const struct device *device, struct test_picture picture,
                       struct frame *frame, struct bitmap *dots, struct settings *settings);

/* How long a picture is to be seen, and all of them. */
usec_t test_picture_duration(struct test_picture picture);
usec_t test_pattern_duration(const struct device *device);
