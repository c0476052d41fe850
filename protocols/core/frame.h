/* What is on the glass, or should be: the cells, and the settings around them. */
#pragma once

#include "protocols/core/bitmap.h"
#include "protocols/core/capabilities.h"

enum {
    MAX_GRAPHS = 2, /* on one line */
    MAX_MARQUEE = 255,
};

/*
 * Character, 14-, 16- and 17-segment lines are drawn from `glyph`, or from `pattern` where the
 * glyph is 0. All other kinds are drawn from `pattern`; `glyph` is then only what the cell reads
 * as. A blank cell has the glyph ' ' and the pattern 0.
 */
struct cell {
    uint32_t pattern; /* on 7-segment lines: SEGMENT_A..SEGMENT_G, without the point */
    uint16_t glyph;   /* a Unicode code point; 0 for a raw pattern or a letter's later columns */
    bool point : 1;
    bool colon : 1;    /* follows it; in a frame, only the cell before `line.colon` can have one */
    uint8_t lookalike; /* if not 0, the cell reads as something else than its glyph. Not drawn. */
};

struct graphs {
    uint8_t count;                 /* 0 on a line of text */
    uint8_t values[MAX_GRAPHS][2]; /* of `capabilities.graph_params` */
};

/*
 * Text that the device scrolls by itself, on at most one line. It enters a blank line from the
 * right, one cell every `capabilities.marquee_step`, and repeats without a gap. The line's cells
 * follow that motion, for those who watch; the adapter ignores them.
 */
struct marquee {
    uint8_t line;
    uint8_t length; /* 0 for none */
    char text[MAX_MARQUEE];
};

struct frame {
    struct cell cells[MAX_CELLS];
    struct graphs graphs[MAX_LINES];
    struct marquee marquee;
    bool blink; /* only where `capabilities.blinks` */
    /*
     * All that a pixel display draws, in the size of `capabilities.pixels`; its cells are only what
     * that reads as. NULL is all dark, as is any job's frame at a brightness of 0. They belong to
     * whoever filled in the frame, and last until it does so again: to keep them, `bitmap_keep`.
     */
    const struct bitmap *dots;
};

struct switches {
    uint64_t named; /* those that were ever set; bit N is switch N of its group */
    uint64_t on;
    uint64_t blinking; /* symbols among those that are on; only where `symbols_blink` */
    uint64_t let_go;   /* outputs among the named: not on, and an input where the pin can be one */
};

struct settings {
    bool power;            /* when false the frame is blank and the brightness 0 */
    uint8_t brightness;    /* percent; 0 also when the backlight is switched off */
    bool brightness_given; /* false while nobody has asked for any brightness */
    uint8_t contrast;      /* percent, 100 is strongest */
    bool contrast_given;   /* else the device's own contrast stays */
    bool buzzing;          /* a JOB_BEEP may go on sounding; when false the buzzer must be off */
    struct switches switches[SWITCH_GROUPS];
    uint32_t color;   /* 0xRRGGBB, one of the `color_levels` in each; never black */
    bool color_given; /* else `color` is white, and a colour that the device stores stays */
};

#define BLANK_CELL ((struct cell){.glyph = ' '})

void frame_clear(struct frame *frame);
/* Takes out the points that the glass does not have. */
void frame_trim_points(const struct capabilities *capabilities, struct frame *frame);
bool cell_equal(struct cell a, struct cell b);
bool graphs_equal(const struct graphs *a, const struct graphs *b);
bool marquee_equal(const struct marquee *a, const struct marquee *b);
bool frame_equal(const struct capabilities *capabilities, const struct frame *a,
                 const struct frame *b);
bool settings_equal(const struct settings *a, const struct settings *b);

/* The nearest of a device's levels, 0 to `highest`, for a setting in percent. */
int percent_to_level(unsigned percent, unsigned highest);
/* The switches that are wanted, and not known to be as wanted. */
uint64_t switches_due(struct switches known, struct switches wanted);

/* Whether a line of this kind draws a cell from its glyph. */
bool line_kind_has_font(enum line_kind kind);
