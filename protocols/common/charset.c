#include "protocols/common/charset.h"

#include <string.h>

#include "protocols/core/fonts/dot_font.h"

#define ASCII_20_TO_5B u" !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ["
#define ASCII_5D_TO_7D u"]^_`abcdefghijklmnopqrstuvwxyz{|}"

/* DF is a sound mark and E2 a beta, but everyone reads them as ° and ß. */
static const struct charset a00[] = {
    {0x20, ASCII_20_TO_5B u"¥" ASCII_5D_TO_7D u"→←"},
    {0xA1, u"｡｢｣､·ｦｧｨｩｪｫｬｭｮｯｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿ"},
    {0xC0, u"ﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞ°"},
    {0xE0, u"αäßεµσρ"},
    {0xE8, u"√"},
    {0xEC, u"¢"},
    {0xEE, u"ñö"},
    {0xF2, u"θ∞ΩüΣπ"},
    {0xFD, u"÷"},
    {0xFF, u"█"},
    {0},
};

static const struct charset a02[] = {
    {0x10, u"▶◀“”⏫⏬●↲↑↓→←≤≥▲▼"},
    {0x20, ASCII_20_TO_5B u"\\" ASCII_5D_TO_7D u"~⌂"},
    {0x80, u"БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ"},
    {0x99, u"θΩδ∞♥ε∩"},
    {0xA1, u"¡¢£¤¥¦§ƒ©ª«ЮЯ®"},
    {0xB0, u"°±²³"},
    {0xB5, u"µ¶·ω¹º»¼½¾¿"},
    {0xC0, u"ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ΦÙÚÛÜÝÞß"},
    {0xE0, u"àáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ"},
    {0},
};

static const struct charset ascii[] = {{0x20, ASCII_20_TO_5B}, {0x5D, ASCII_5D_TO_7D}, {0}};

const char *const charset_names[] = {"a00", "a02", "ascii", NULL};
const struct charset *const charsets[] = {a00, a02, ascii};

int charset_code(const struct charset *charset, uint32_t glyph) {
    for (; charset->glyphs; charset++)
        for (int i = 0; charset->glyphs[i]; i++)
            if (charset->glyphs[i] == glyph)
                return charset->first + i;
    return -1;
}

bool charset_draw(uint32_t glyph, uint8_t rows[CHARSET_ROWS]) {
    uint8_t columns[DOT_FONT_WIDTH];
    memset(rows, 0, CHARSET_ROWS);
    if (!dot_font_columns(glyph, columns))
        return false;
    for (unsigned row = 0; row < CHARSET_ROWS; row++)
        for (unsigned column = 0; column < DOT_FONT_WIDTH; column++)
            rows[row] = rows[row] << 1 | (columns[column] >> row & 1);
    return true;
}

static uint16_t read_dots(const uint8_t rows[CHARSET_ROWS]) {
    uint8_t columns[DOT_FONT_WIDTH] = {0};
    for (unsigned row = 0; row < CHARSET_ROWS; row++)
        for (unsigned column = 0; column < DOT_FONT_WIDTH; column++)
            columns[column] |= (rows[row] >> (DOT_FONT_WIDTH - 1 - column) & 1) << row;
    uint16_t glyph = dot_font_glyph(columns);
    return glyph ? glyph : UNREADABLE_GLYPH;
}

uint16_t charset_read(const struct charset *charset, const uint8_t *cgram, uint8_t code) {
    if (code < 2 * CHARSET_SLOTS)
        return read_dots(cgram + code % CHARSET_SLOTS * CHARSET_ROWS);
    for (; charset->glyphs; charset++)
        for (int i = 0; charset->glyphs[i]; i++)
            if (charset->first + i == code)
                return charset->glyphs[i];
    return UNREADABLE_GLYPH;
}
