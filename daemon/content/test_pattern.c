#include "daemon/content/test_pattern.h"

#include "daemon/content/layout/pixels.h"
#include "protocols/core/fonts/dot_font.h"
#include "protocols/core/fonts/seven_segment.h"

enum {
    DIM_PERCENT = 20,
    DIGIT_SEGMENTS = 7,
    MODULE_DOTS = 8, /* a matrix is built of squares with this side */
};

static const usec_t durations[TEST_STAGES] = {
    [TEST_NUMBERS] = 2 * SECOND, [TEST_RULER] = 3 * SECOND,  [TEST_ENDS] = 2 * SECOND,
    [TEST_SEGMENTS] = SECOND,    [TEST_GLYPHS] = 3 * SECOND, [TEST_DIM] = 2 * SECOND,
};

/* Between them they light the segments of a digit that takes no raw patterns. */
static const char strokes[] = "0-|/\\";

/* One line of the frame. */
struct target {
    const struct device *device;
    unsigned index;
    const struct line *line;
    struct cell *cells;
};

static bool has_letter_cells(const struct line *line) {
    return line->kind == LINE_7SEG || line->kind == LINE_PIXELS || line_kind_has_font(line->kind);
}

/* The segments of one cell, without its point. */
static unsigned segment_count(const struct line *line) {
    if (line->kind == LINE_7SEG)
        return DIGIT_SEGMENTS;
    if (line->bits || line->kind == LINE_CHARACTER || line->kind == LINE_PIXELS)
        return line->bits;
    return line->kind == LINE_MATRIX ? MODULE_DOTS : sizeof strokes - 1;
}

static void put_bits(const struct target *target, unsigned column, uint32_t bits) {
    bits &= (UINT64_C(1) << segment_count(target->line)) - 1;
    if (column < target->line->columns && bits)
        target->cells[column] = (struct cell){.pattern = target->cells[column].pattern | bits};
}

/* False if the line has no such glyph, or no such column. */
static bool put_glyph(const struct target *target, unsigned column, uint16_t glyph) {
    int pattern = target->line->kind == LINE_7SEG ? seven_segment_pattern(glyph) : 0;
    if (column >= target->line->columns || pattern < 0 ||
        device_glyph(target->device, target->index, glyph) == GLYPH_NONE)
        return false;
    target->cells[column] = (struct cell){.glyph = glyph, .pattern = (uint32_t)pattern};
    return true;
}

static uint16_t last_digit(unsigned number) {
    return '0' + number % 10;
}

/* On a matrix, if all of it fits. */
static void put_dots(const struct target *target, unsigned column, uint16_t glyph) {
    uint8_t columns[DOT_FONT_WIDTH];
    if (column + DOT_FONT_WIDTH > target->line->columns || !dot_font_columns(glyph, columns))
        return;
    for (unsigned i = 0; i < DOT_FONT_WIDTH; i++)
        put_bits(target, column + i, columns[i]);
    target->cells[column].glyph = glyph;
}

static void put_leds(const struct target *target, unsigned count) {
    for (unsigned column = 0; column < target->line->columns; column++)
        for (unsigned bit = 0; bit < target->line->bits && count > 0; bit++, count--)
            put_bits(target, column, 1U << bit);
}

/* Only the count of lines tells of those that the config has and the glass has not. */
static void draw_number(const struct target *target) {
    unsigned number = target->index + 1, count = target->device->capabilities.line_count;
    const uint16_t text[] = {last_digit(number), '/', last_digit(count)};
    if (!has_letter_cells(target->line) && target->line->kind != LINE_MATRIX) {
        put_leds(target, number);
        return;
    }
    for (unsigned i = 0; i < COUNT_OF(text); i++) {
        if (target->line->kind == LINE_MATRIX)
            put_dots(target, i * (DOT_FONT_WIDTH + 1), text[i]);
        else
            put_glyph(target, i, text[i]);
    }
}

/* The last cell waits for the next picture, since some devices scroll when it is filled. */
static void draw_ruler(const struct target *target) {
    const struct line *line = target->line;
    for (unsigned column = 0; column + 1 < line->columns; column++) {
        if (has_letter_cells(line))
            put_glyph(target, column, last_digit(column + 1));
        else if (line->kind != LINE_MATRIX)
            put_bits(target, column, 1);
        else if (column % MODULE_DOTS == 0)
            put_dots(target, column, last_digit(column / MODULE_DOTS + 1));
    }
}

/* The top left one has arms of two lengths, so that any turn or mirroring shows. */
static void draw_corners(const struct target *target) {
    uint32_t top = 1, bottom = 1U << (segment_count(target->line) - 1);
    put_bits(target, 0, top | top << 1 | bottom);
    put_bits(target, 1, top);
    put_bits(target, 2, top);
    put_bits(target, target->line->columns - 1, top | bottom);
}

static void draw_end(const struct target *target) {
    unsigned last = target->line->columns - 1;
    if (target->line->kind == LINE_MATRIX) {
        draw_corners(target);
        return;
    }
    draw_ruler(target);
    if (!has_letter_cells(target->line))
        put_bits(target, last, UINT32_MAX);
    else if (!put_glyph(target, last, ']'))
        put_glyph(target, last, last_digit(last + 1));
}

static void draw_segment(const struct target *target, unsigned segment) {
    const struct line *line = target->line;
    unsigned count = segment_count(line);
    if (line->colon)
        target->cells[line->colon - 1].colon = segment == count;
    for (unsigned column = 0; column < line->columns; column++) {
        if (segment >= count)
            target->cells[column].point = line->points && segment == count;
        else if (line_kind_has_font(line->kind) && !line->bits)
            put_glyph(target, column, (uint16_t)strokes[segment]);
        else if (line->kind != LINE_7SEG)
            put_bits(target, column, 1U << segment);
        else if (line->bits)
            target->cells[column] = (struct cell){.pattern = SEGMENT_A >> segment};
    }
}

static void draw_glyphs(const struct target *target) {
    const char16_t *glyph = target->device->protocol->telling_glyphs;
    for (unsigned column = 0; has_letter_cells(target->line) && *glyph; glyph++)
        column += put_glyph(target, column, *glyph);
}

static void draw_line(const struct target *target, struct test_picture picture) {
    switch (picture.stage) {
    case TEST_RULER:
        draw_ruler(target);
        break;
    case TEST_ENDS:
        draw_end(target);
        break;
    case TEST_SEGMENTS:
        draw_segment(target, picture.index);
        break;
    case TEST_GLYPHS:
        draw_glyphs(target);
        break;
    default:
        draw_number(target);
    }
}

/* The outermost dots, and a block in the top left corner that is wider than it is high. */
static void pixels_draw_border(struct bitmap *dots) {
    int right = (int)dots->width - 1, bottom = (int)dots->height - 1;
    for (int y = 0; y <= bottom; y++)
        for (int x = 0; x <= right; x++)
            bitmap_set(dots, x, y,
                       x == 0 || y == 0 || x == right || y == bottom ||
                           (x < 2 * MODULE_DOTS && y < MODULE_DOTS));
}

/* Cells that the line has no room for become blank, so that it reads as it looks. */
static void pixels_draw_line(struct bitmap *dots, struct raster *raster, unsigned line,
                             struct cell *cells) {
    struct lettering *lettering = raster_lettering(raster, 1);
    struct offset corner = raster_corner(raster, line, (struct offset){0});
    for (unsigned column = 0; column < raster->columns; column++) {
        const struct glyph *glyph = lettering_glyph(lettering, cells[column].glyph);
        if (corner.x + glyph->width <= raster->width)
            pixels_print_glyph(lettering, glyph, corner, dots);
        else
            cells[column] = BLANK_CELL;
        corner.x += glyph->width + glyph->gap;
    }
}

static void draw_pixels(const struct capabilities *capabilities, struct test_picture picture,
                        struct frame *frame, struct bitmap *dots) {
    bitmap_init(dots, capabilities->pixels.width, capabilities->pixels.height);
    if (picture.stage == TEST_ENDS) {
        frame_clear(frame);
        pixels_draw_border(dots);
    } else {
        for (unsigned i = 0; i < capabilities->line_count; i++)
            pixels_draw_line(dots, capabilities->lines[i].raster, i,
                             frame->cells + capabilities->lines[i].first);
    }
    frame->dots = dots;
}

/*
 * A device gets no level that would wear its memory, and none in place of one of its own, which
 * could not be put back. LEDs and outputs may be wired to anything, so they stay as they are.
 */
static void adjust_settings(const struct capabilities *capabilities, struct test_picture picture,
                            struct settings *settings) {
    struct switches *symbols = &settings->switches[SWITCH_SYMBOLS];
    settings->power = true;
    settings->brightness = picture.stage == TEST_DIM ? DIM_PERCENT : 100;
    settings->brightness_given &= !capabilities->settings_wear;
    symbols->on = symbols->blinking = 0;
    if (picture.stage == TEST_SEGMENTS &&
        picture.index < capabilities->switches[SWITCH_SYMBOLS].count)
        symbols->on = UINT64_C(1) << picture.index;
    symbols->named |= symbols->on;
}

void test_pattern_draw(const struct device *device, struct test_picture picture,
                       struct frame *frame, struct bitmap *dots, struct settings *settings) {
    const struct capabilities *capabilities = &device->capabilities;
    frame_clear(frame);
    for (unsigned index = 0; index < capabilities->line_count; index++) {
        const struct line *line = &capabilities->lines[index];
        draw_line(&(struct target){device, index, line, frame->cells + line->first}, picture);
    }
    if (capabilities->pixels.width)
        draw_pixels(capabilities, picture, frame, dots);
    adjust_settings(capabilities, picture, settings);
}

static unsigned segment_pictures(const struct capabilities *capabilities) {
    unsigned count = capabilities->switches[SWITCH_SYMBOLS].count;
    for (unsigned i = 0; i < capabilities->line_count; i++) {
        const struct line *line = &capabilities->lines[i];
        count = MAX(count, segment_count(line) + (line->points || line->colon));
    }
    return count;
}

static unsigned picture_count(const struct device *device, enum test_stage stage) {
    switch (stage) {
    case TEST_SEGMENTS:
        return segment_pictures(&device->capabilities);
    case TEST_GLYPHS:
        return device->protocol->telling_glyphs != NULL;
    case TEST_DIM:
        return device->capabilities.dimmable && !device->capabilities.settings_wear;
    default:
        return 1;
    }
}

bool test_pattern_find(const struct device *device, unsigned number, struct test_picture *picture) {
    for (enum test_stage stage = 0; stage < TEST_STAGES; stage++) {
        unsigned count = picture_count(device, stage);
        *picture = (struct test_picture){stage, number};
        if (number < count)
            return true;
        number -= count;
    }
    return false;
}

usec_t test_picture_duration(struct test_picture picture) {
    return durations[picture.stage];
}

usec_t test_pattern_duration(const struct device *device) {
    usec_t total = 0;
    for (enum test_stage stage = 0; stage < TEST_STAGES; stage++)
        total += picture_count(device, stage) * durations[stage];
    return total;
}
