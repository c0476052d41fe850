#include "daemon/font/font.h"

#include <stdlib.h>

#include "daemon/base/list.h"
#include "daemon/font/font_file.h"
#include "daemon/font/freetype.h"
#include "protocols/core/fonts/dot_font.h"

enum {
    DOT = 64, /* in FreeType's units */
    BUILTIN_HEIGHT = 8,
    BUILTIN_ASCENT = 7,
    FINEST_GRID = 32, /* dots to the em */
};

struct font {
    struct list_node node;
    unsigned users;
    uint64_t identity;
    struct font_file file;
    FT_Face face;    /* NULL for our own */
    unsigned grid;   /* of outlines that only trace square dots: so many to the em; else 0 */
    long size_index; /* that the face is set to, or -1 */
};

static struct list open_fonts;

static unsigned long common_divisor(unsigned long a, unsigned long b) {
    return b ? common_divisor(b, a % b) : a;
}

static unsigned face_find_grid(FT_Face face) {
    unsigned long unit = face->units_per_EM;
    for (const char *code = "0247Sag"; *code; code++) {
        if (freetype.Load_Glyph(face, freetype.Get_Char_Index(face, *code), FT_LOAD_NO_SCALE) != 0)
            return 0;
        const FT_Outline *outline = &face->glyph->outline;
        for (int i = 0; i < outline->n_points; i++)
            unit = common_divisor(common_divisor(unit, labs(outline->points[i].x)),
                                  labs(outline->points[i].y));
    }
    unsigned grid = unit ? face->units_per_EM / unit : 0;
    return grid > 1 && grid <= FINEST_GRID ? grid : 0;
}

static bool font_read(struct font *font, const char *path, struct problem *problem) {
    if (!freetype_load(problem) || !font_file_read(&font->file, path, problem))
        return false;
    if (freetype.New_Memory_Face(freetype.library, font->file.bytes, (FT_Long)font->file.length, 0,
                                 &font->face) != 0)
        return problem_invalid(problem,
                               "%s is no font that FreeType reads, such as TTF, OTF, OTB, "
                               "BDF or PCF",
                               path);
    FT_Face face = font->face;
    if (!face->charmap || face->charmap->encoding != FT_ENCODING_UNICODE)
        return problem_invalid(problem, "%s has no Unicode letters", path);
    if (FT_IS_SCALABLE(face) ? face->ascender <= face->descender : !FT_HAS_FIXED_SIZES(face))
        return problem_invalid(problem, "%s does not say how high it is", path);
    font->grid = FT_IS_SCALABLE(face) ? face_find_grid(face) : 0;
    return true;
}

static struct font *font_share(uint64_t identity) {
    LIST_FOR_EACH (struct font, font, &open_fonts)
        if (font->identity == identity) {
            font->users++;
            return font;
        }
    struct font *font = must_allocate(sizeof *font);
    *font = (struct font){.users = 1, .identity = identity, .size_index = -1};
    list_append(&open_fonts, &font->node, font);
    return font;
}

struct font *font_open(const char *path, struct problem *problem) {
    uint64_t identity;
    if (!font_file_identify(path, &identity, problem))
        return NULL;
    struct font *font = font_share(identity);
    if (font->face || font_read(font, path, problem))
        return font;
    font_close(font);
    return NULL;
}

struct font *font_builtin(void) {
    return font_share(0);
}

void font_close(struct font *font) {
    if (!font || --font->users > 0)
        return;
    if (font->face)
        freetype.Done_Face(font->face);
    font_file_clear(&font->file);
    list_remove(&open_fonts, &font->node);
    free(font);
}

const char *font_name(const struct font *font) {
    if (!font->face)
        return "5x7";
    return font->face->family_name ? font->face->family_name : "unnamed";
}

uint64_t font_identity(const struct font *font) {
    return font->identity;
}

static bool font_is_outline(const struct font *font) {
    return font->face && FT_IS_SCALABLE(font->face);
}

static bool font_select(struct font *font, unsigned index) {
    if (font->size_index == (long)index)
        return true;
    FT_Error error = font_is_outline(font) ? freetype.Set_Pixel_Sizes(font->face, 0, index)
                                           : freetype.Select_Size(font->face, (int)index);
    font->size_index = error ? -1 : (long)index;
    return !error;
}

static unsigned font_strike_count(const struct font *font) {
    return font->face ? (unsigned)font->face->num_fixed_sizes : 1;
}

/* One that cannot be used has no height. */
static struct font_size font_strike(struct font *font, unsigned index) {
    if (!font->face)
        return (struct font_size){font, 0, 1, BUILTIN_HEIGHT, BUILTIN_ASCENT};
    const FT_Size_Metrics *metrics = &font->face->size->metrics;
    if (!font_select(font, index) || metrics->ascender < 0 || metrics->descender > 0)
        return (struct font_size){0};
    return (struct font_size){font, index, 1, (metrics->ascender - metrics->descender) / DOT,
                              metrics->ascender / DOT};
}

static unsigned divide_rounding(long dividend, long divisor) {
    return (unsigned)((MAX(dividend, 0) + divisor / 2) / divisor);
}

static long face_span(FT_Face face) {
    return face->ascender - face->descender;
}

static unsigned font_nearest_strike(struct font *font, int wanted) {
    int nearest = 0;
    for (unsigned index = 0; index < font_strike_count(font); index++) {
        int height = (int)font_strike(font, index).height;
        if (height && (!nearest || abs(height - wanted) < abs(nearest - wanted)))
            nearest = height;
    }
    return nearest ? (unsigned)nearest : USUAL_FONT_HEIGHT;
}

unsigned font_natural_height(struct font *font) {
    if (font_is_outline(font) && font->grid)
        return MAX(divide_rounding(font->grid * face_span(font->face), font->face->units_per_EM),
                   1);
    if (font_is_outline(font) || !font->face)
        return USUAL_FONT_HEIGHT;
    return font_nearest_strike(font, USUAL_FONT_HEIGHT);
}

unsigned font_least_height(struct font *font) {
    return font_nearest_strike(font, 0);
}

static struct font_size outline_size(struct font *font, unsigned height) {
    FT_Face face = font->face;
    unsigned em = divide_rounding((long)height * face->units_per_EM, face_span(face));
    if (font->grid && height % font_natural_height(font) == 0)
        em = height / font_natural_height(font) * font->grid;
    return (struct font_size){font, MAX(em, 1), 1, height,
                              divide_rounding((long)height * face->ascender, face_span(face))};
}

/* Finer dots are worth an eighth of the height. */
bool font_choose_size(struct font *font, unsigned height, struct font_size *size) {
    *size = font_is_outline(font) ? outline_size(font, height) : (struct font_size){0};
    for (unsigned scale = 1; scale <= height && 8 * size->height * size->scale < 7 * height;
         scale++)
        for (unsigned index = 0; index < font_strike_count(font); index++) {
            struct font_size strike = font_strike(font, index);
            strike.scale = scale;
            if (strike.height <= height / scale &&
                strike.height * scale > size->height * size->scale)
                *size = strike;
        }
    return size->height;
}

static bool builtin_draw(uint32_t code, struct ink *ink) {
    static uint8_t levels[BUILTIN_HEIGHT * DOT_FONT_WIDTH];
    uint8_t columns[DOT_FONT_WIDTH];
    if (!dot_font_columns(code, columns))
        return false;
    for (size_t i = 0; i < sizeof levels; i++)
        levels[i] = columns[i % DOT_FONT_WIDTH] >> i / DOT_FONT_WIDTH & 1;
    *ink = (struct ink){.top = BUILTIN_ASCENT,
                        .width = DOT_FONT_WIDTH,
                        .height = BUILTIN_HEIGHT,
                        .advance = DOT_FONT_WIDTH + 1,
                        .levels = levels,
                        .stride = DOT_FONT_WIDTH,
                        .lowest_lit = 1};
    return true;
}

/* A damaged outline may ask for a gigabyte of dots, so it is measured first. */
static bool slot_render(FT_GlyphSlot slot) {
    return MAX(slot->bitmap.width, slot->bitmap.rows) <= WIDEST_GLYPH &&
           freetype.Render_Glyph(slot, FT_RENDER_MODE_MONO) == 0;
}

bool font_draw(const struct font_size *size, uint32_t code, struct ink *ink) {
    static FT_Bitmap levels;
    struct font *font = size->font;
    if (!font->face)
        return builtin_draw(code, ink);
    FT_UInt index = freetype.Get_Char_Index(font->face, code);
    FT_GlyphSlot slot = font->face->glyph;
    bool on_grid = font->grid && size->index % font->grid == 0; /* hints could only spoil it */
    FT_Int32 flags = FT_LOAD_TARGET_MONO | (on_grid ? FT_LOAD_NO_HINTING : 0);
    if (!index || !font_select(font, size->index) ||
        freetype.Load_Glyph(font->face, index, flags) != 0 || !slot_render(slot) ||
        freetype.Bitmap_Convert(freetype.library, &slot->bitmap, &levels, 1) != 0 ||
        levels.pitch < 0)
        return false;
    *ink = (struct ink){.left = slot->bitmap_left,
                        .top = slot->bitmap_top,
                        .width = levels.width,
                        .height = levels.rows,
                        .advance = divide_rounding(slot->advance.x, DOT),
                        .levels = levels.buffer,
                        .stride = (size_t)levels.pitch,
                        .lowest_lit = MAX(levels.num_grays / 2, 1)};
    return true;
}
