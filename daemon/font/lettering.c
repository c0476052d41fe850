#include "daemon/font/lettering.h"

#include <limits.h>
#include <stdlib.h>

#include "protocols/core/fonts/dot_drawings.h"
#include "protocols/core/fonts/icons.h"

enum { MOST_KEPT_BYTES = 128 * 1024 };

/* Ink at its scale. Its corner is that of the first lit column and row. */
struct stamp {
    struct ink ink;
    unsigned scale;
    int left, top; /* in the letter's columns */
};

/* Leaves only the rows and columns that have a lit dot between them. False if there is none. */
static bool ink_trim(struct ink *ink) {
    unsigned left = UINT_MAX, top = UINT_MAX, right = 0, bottom = 0;
    for (unsigned y = 0; y < ink->height; y++)
        for (unsigned x = 0; x < ink->width; x++)
            if (ink_is_lit(ink, x, y)) {
                left = MIN(left, x);
                top = MIN(top, y);
                right = MAX(right, x + 1);
                bottom = y + 1;
            }
    if (right == 0)
        return false;
    ink->levels += top * ink->stride + left;
    ink->left += (int)left;
    ink->top -= (int)top;
    ink->width = right - left;
    ink->height = bottom - top;
    return true;
}

/* Of a font that may be damaged. */
static bool ink_is_sane(const struct ink *ink, unsigned scale) {
    unsigned most = WIDEST_GLYPH / scale;
    return MAX(ink->width, ink->height) <= most && ink->advance <= most &&
           MAX(abs(ink->left), abs(ink->top)) <= (int)most;
}

/* A letter that comes out without a dot is missing: a number must not lose its point unnoticed. */
static bool stamp_letter(const struct lettering *lettering, const struct font_size *size,
                         uint32_t code, struct stamp *stamp) {
    struct ink *ink = &stamp->ink;
    if (!size->font || !font_draw(size, code, ink) || !ink_is_sane(ink, size->scale) ||
        !ink_trim(ink))
        return false;
    int above = ((int)lettering->height - (int)(size->height * size->scale)) / 2;
    stamp->scale = size->scale;
    stamp->left = MAX(ink->left, 0) * (int)size->scale;
    stamp->top = above + ((int)size->ascent - ink->top) * (int)size->scale;
    return true;
}

/* The larger drawing where it fits, level with the digits. */
static struct stamp stamp_icon(const struct lettering *lettering, const struct icon *icon) {
    static uint8_t levels[LARGE_ICON_SIDE * LARGE_ICON_SIDE];
    uint8_t small[DOT_FONT_WIDTH];
    uint16_t large[LARGE_ICON_SIDE];
    icon_columns(icon, small);
    icon_large_columns(icon, large);
    bool is_large = lettering->icon_height >= LARGE_ICON_SIDE;
    unsigned width = is_large ? LARGE_ICON_SIDE : DOT_FONT_WIDTH;
    unsigned height = is_large ? LARGE_ICON_SIDE : DOT_FONT_HEIGHT;
    for (unsigned i = 0; i < width * height; i++)
        levels[i] = (is_large ? large[i % width] : small[i % width]) >> i / width & 1;
    unsigned scale = MAX(lettering->icon_height / height, 1);
    int twice_top = (int)(2 * lettering->digit_top + lettering->digit_height - height * scale);
    return (struct stamp){{0, 0, width, height, width + 1, levels, width, .lowest_lit = 1},
                          scale,
                          .top = twice_top / 2};
}

static struct stamp stamp_space(const struct lettering *lettering) {
    struct ink ink;
    if (!font_draw(&lettering->size, ' ', &ink) || !ink.advance ||
        !ink_is_sane(&ink, lettering->size.scale))
        return (struct stamp){.ink.advance = lettering->pitch, .scale = 1};
    return (struct stamp){.ink.advance = ink.advance, .scale = lettering->size.scale};
}

static bool stamp_find(const struct lettering *lettering, uint32_t code, struct stamp *stamp) {
    const struct icon *icon = icon_of_glyph(code);
    if (icon) {
        *stamp = stamp_icon(lettering, icon);
        return true;
    }
    if (code > ' ' && !glyph_is_own(code) && !icon_of_sign(code) &&
        (stamp_letter(lettering, &lettering->size, code, stamp) ||
         stamp_letter(lettering, &lettering->spare, code, stamp)))
        return true;
    *stamp = stamp_space(lettering);
    return code == ' ';
}

/* An accent that sticks out moves its letter, if that saves it. */
static void stamp_print(const struct stamp *stamp, unsigned height, struct glyph *glyph) {
    unsigned scale = stamp->scale, rows = MIN(stamp->ink.height * scale, height);
    unsigned top = MIN((unsigned)MAX(stamp->top, 0), height - rows);
    for (unsigned y = 0; y < rows; y++) {
        uint32_t *band = &glyph->columns[(size_t)(top + y) / BAND_DOTS * glyph->width];
        for (unsigned x = 0; x < stamp->ink.width * scale; x++)
            if (ink_is_lit(&stamp->ink, x / scale, y / scale))
                band[stamp->left + x] |= UINT32_C(1) << (top + y) % BAND_DOTS;
    }
}

/* No letter reaches into another, so that any may stand at an edge and lose nothing. */
static struct glyph *lettering_draw(struct lettering *lettering, uint32_t code) {
    struct stamp stamp;
    bool found = stamp_find(lettering, code, &stamp);
    unsigned end = stamp.left + stamp.ink.width * stamp.scale;
    unsigned advance = MAX(stamp.ink.advance * stamp.scale, MAX(end, 1));
    unsigned padding = MAX(advance, lettering->narrowest) - advance;
    stamp.left += (int)padding / 2;
    unsigned gap = MIN(lettering->gap, advance - MAX(end, 1)), width = advance + padding - gap;
    size_t bytes = sizeof(struct glyph) + sizeof(uint32_t) * width * lettering_bands(lettering);
    struct glyph *glyph = must_allocate(bytes);
    /* One by one: a whole struct would also write its padding, where the first column may be. */
    glyph->code = code;
    glyph->missing = !found;
    glyph->width = width;
    glyph->gap = gap;
    stamp_print(&stamp, lettering->height, glyph);
    lettering->kept_bytes += bytes;
    return glyph;
}

const struct glyph *lettering_glyph(struct lettering *lettering, uint32_t code) {
    struct glyph **bucket = &lettering->glyphs[code % GLYPH_BUCKETS];
    for (const struct glyph *glyph = *bucket; glyph; glyph = glyph->next)
        if (glyph->code == code)
            return glyph;
    if (lettering->kept_bytes > MOST_KEPT_BYTES)
        lettering_clear(lettering);
    struct glyph *glyph = lettering_draw(lettering, code);
    glyph->next = *bucket;
    return *bucket = glyph;
}

void lettering_clear(struct lettering *lettering) {
    for (size_t i = 0; i < GLYPH_BUCKETS; i++)
        while (lettering->glyphs[i]) {
            struct glyph *glyph = lettering->glyphs[i];
            lettering->glyphs[i] = glyph->next;
            free(glyph);
        }
    lettering->kept_bytes = 0;
}

bool lettering_measure(struct lettering *lettering) {
    struct stamp zero;
    lettering_clear(lettering);
    for (uint32_t digit = '9'; digit >= '0'; digit--)
        if (!stamp_find(lettering, digit, &zero))
            return false;
    unsigned end = zero.left + zero.ink.width * zero.scale;
    unsigned advance = MAX(zero.ink.advance * zero.scale, end);
    lettering->gap = MAX(advance - end, 1);
    lettering->pitch = MAX(advance, lettering->narrowest);
    lettering->digit_height = MIN(zero.ink.height * zero.scale, lettering->height);
    lettering->digit_top =
        MIN((unsigned)MAX(zero.top, 0), lettering->height - lettering->digit_height);
    const struct glyph *space = lettering_glyph(lettering, ' ');
    lettering->space = space->width + space->gap;
    return true;
}
