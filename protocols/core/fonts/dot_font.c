#include "protocols/core/fonts/dot_font.h"

#include <string.h>

#include "protocols/core/fonts/dot_drawings.h"
#include "protocols/core/fonts/icons.h"
#include "protocols/core/fonts/large_signs.h"

enum { BOTTOM_ROW = 1 << (DOT_FONT_HEIGHT - 1), BAR_COLUMN = 0xFF };

const uint16_t dot_font_bar_glyphs[DOT_FONT_WIDTH] = {u'▏', u'▍', u'▌', u'▊', u'█'};

/* The letters that are drawn from a base and one of the marks. */
static const struct {
    char16_t mark;
    const char16_t *bases, *letters;
} accented[] = {
    {0x0300, u"AEIOUaeiou", u"ÀÈÌÒÙàèìòù"},
    {0x0301, u"AEIOUYaeiouyCcLlNnRrSsZz", u"ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź"},
    {0x0301, u"αε", u"άέ"},
    {0x0302, u"AEIOUaeiouCcGgSswYy", u"ÂÊÎÔÛâêîôûĈĉĜĝŜŝŵŶŷ"},
    {0x0303, u"ANOanoIiUu", u"ÃÑÕãñõĨĩŨũ"},
    {0x0304, u"AaEeIiOoUu", u"ĀāĒēĪīŌōŪū"},
    {0x0306, u"AaEeGgIiOoUu", u"ĂăĔĕĞğĬĭŎŏŬŭ"},
    {0x0307, u"CcEeGgIZz", u"ĊċĖėĠġİŻż"},
    {0x0308, u"AEIOUaeiouyYιυ", u"ÄËÏÖÜäëïöüÿŸϊϋ"},
    {0x030A, u"AaUu", u"ÅåŮů"},
    {0x030B, u"OoUu", u"ŐőŰű"},
    {0x030C, u"CcDEeNnRrSsTZz", u"ČčĎĚěŇňŘřŠšŤŽž"},
    {0x0326, u"SsTt", u"ȘșȚț"},
    {0x0327, u"CcGgKkLlNnRrSsTt", u"ÇçĢģĶķĻļŅņŖŗŞşŢţ"},
    {0x0328, u"AaEeIiUu", u"ĄąĘęĮįŲų"},
};

static void band_read(const struct band *band, size_t index, uint8_t columns[DOT_FONT_WIDTH]) {
    memset(columns, 0, DOT_FONT_WIDTH);
    for (unsigned row = 0; row < DOT_FONT_HEIGHT; row++) {
        const char *dots = band->rows[row] + index * (DOT_FONT_WIDTH + 1);
        for (unsigned x = 0; x < DOT_FONT_WIDTH; x++)
            columns[x] |= (dots[x] == '#') << row;
    }
}

static bool bands_find(const struct band *bands, uint32_t code, uint8_t columns[DOT_FONT_WIDTH]) {
    for (const struct band *band = bands; band->codes; band++)
        for (size_t i = 0; band->codes[i]; i++)
            if (band->codes[i] == code) {
                band_read(band, i, columns);
                return true;
            }
    return false;
}

static bool rows_are_used(const uint8_t columns[DOT_FONT_WIDTH], uint8_t rows) {
    for (unsigned x = 0; x < DOT_FONT_WIDTH; x++)
        if (columns[x] & rows)
            return true;
    return false;
}

static bool accented_find(uint32_t code, uint32_t *base, uint32_t *mark) {
    for (size_t i = 0; i < COUNT_OF(accented); i++)
        for (size_t at = 0; accented[i].letters[at]; at++)
            if (accented[i].letters[at] == code) {
                *base = accented[i].bases[at];
                *mark = accented[i].mark;
                return true;
            }
    return false;
}

/* A letter of five rows and its accent. One that hangs below lifts the letter by a row. */
static bool accented_draw(uint32_t code, uint8_t columns[DOT_FONT_WIDTH]) {
    uint32_t base, mark;
    uint8_t letter[DOT_FONT_WIDTH], accent[DOT_FONT_WIDTH];
    if (!accented_find(code, &base, &mark) || !bands_find(dot_marks, mark, accent))
        return false;
    if (!bands_find(dot_low_forms, base, letter) && !bands_find(dot_drawings, base, letter))
        return false;
    unsigned lift = rows_are_used(accent, BOTTOM_ROW);
    for (unsigned x = 0; x < DOT_FONT_WIDTH; x++)
        columns[x] = letter[x] >> lift | accent[x];
    return true;
}

static bool bar_draw(uint32_t code, uint8_t columns[DOT_FONT_WIDTH]) {
    for (size_t i = 0; i < DOT_FONT_WIDTH; i++)
        if (dot_font_bar_glyphs[i] == code) {
            memset(columns, 0, DOT_FONT_WIDTH);
            memset(columns, BAR_COLUMN, i + 1);
            return true;
        }
    return false;
}

static bool icon_draw(uint32_t glyph, uint8_t columns[DOT_FONT_WIDTH]) {
    const struct icon *icon = icon_of_glyph(glyph);
    if (icon)
        icon_columns(icon, columns);
    return icon;
}

bool dot_font_columns(uint32_t code, uint8_t columns[DOT_FONT_WIDTH]) {
    if (glyph_is_own(code))
        return icon_draw(code, columns) || large_piece_columns(code, columns);
    return bar_draw(code, columns) || bands_find(dot_drawings, code, columns) ||
           accented_draw(code, columns);
}

uint32_t dot_font_character(uint32_t glyph) {
    if (!glyph_is_own(glyph))
        return glyph;
    return icon_of_glyph(glyph) ? icon_of_glyph(glyph)->signs[0] : large_piece_likeness(glyph);
}

/* Every glyph, drawn. Only emulators need it, so it is made at the first need. */
static struct {
    struct drawn {
        uint64_t dots;
        uint16_t glyph;
    } * items;
    size_t count;
} catalogue;

static uint64_t dots_of(const uint8_t columns[DOT_FONT_WIDTH]) {
    uint64_t dots = 0;
    memcpy(&dots, columns, DOT_FONT_WIDTH);
    return dots;
}

static void catalogue_add(uint16_t glyph) {
    uint8_t columns[DOT_FONT_WIDTH];
    if (!dot_font_columns(glyph, columns))
        return;
    catalogue.items = must_resize(catalogue.items, (catalogue.count + 1) * sizeof(struct drawn));
    catalogue.items[catalogue.count++] = (struct drawn){dots_of(columns), glyph};
}

static void catalogue_add_each(const char16_t *codes) {
    while (*codes)
        catalogue_add(*codes++);
}

static void catalogue_add_own(uint16_t glyph) {
    while (dot_font_character(glyph))
        catalogue_add(glyph++);
}

static void catalogue_make(void) {
    for (size_t i = 0; i < DOT_FONT_WIDTH; i++)
        catalogue_add(dot_font_bar_glyphs[i]);
    for (const struct band *band = dot_drawings; band->codes; band++)
        catalogue_add_each(band->codes);
    for (size_t i = 0; i < COUNT_OF(accented); i++)
        catalogue_add_each(accented[i].letters);
    catalogue_add_own(FIRST_PIECE_GLYPH);
    catalogue_add_own(FIRST_ICON_GLYPH);
}

uint16_t dot_font_glyph(const uint8_t columns[DOT_FONT_WIDTH]) {
    uint64_t dots = dots_of(columns);
    if (catalogue.count == 0)
        catalogue_make();
    for (size_t i = 0; i < catalogue.count; i++)
        if (catalogue.items[i].dots == dots)
            return catalogue.items[i].glyph;
    return 0;
}
