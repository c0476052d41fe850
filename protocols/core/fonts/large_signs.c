#include "protocols/core/fonts/large_signs.h"

#include <string.h>

enum { PITCH = 4, DIGIT_WIDTH = 3, MINUS_WIDTH = 2, SMALLEST_SIZE = 2 };

const char16_t large_signs[] = u"0123456789-:.,°";

/* A `#` is the full block, and the other marks are pieces. All digits are equally wide. */
/* clang-format off */
static const char *const drawings[][4] = {
    {"#~# ~#  ==# ~=# #-# #== #== ~~# #=# #=# --  o           *",
     "#-# -#- #-- --#   # --# #-#   # #-# --#     o   .   ,    "},

    {"#^# ^#  ^^# ^^# # # #^^ #^^ ^^# #^# #^#     .           *",
     "# #  #  #^^  ^# ^^# ^^# #^#   # #^# ^^# ^^  .            ",
     "#_# _#_ #__ __#   # __# #_#   # #_# __#         .   ,    "},

    {"#^# ^#  ^^# ^^# # # #^^ #^^ ^^# #^# #^#                 *",
     "# #  #  __#  _# #_# #__ #__   # #_# #_# __  o            ",
     "# #  #  #     #   #   # # #   # # #   #     o            ",
     "#_# _#_ #__ __#   # __# #_#   # #_# __#         .   ,    "},
};
/* clang-format on */

static const struct {
    char mark;
    char16_t likeness;
    uint8_t columns[DOT_FONT_WIDTH];
} pieces[] = {
    {'^', u'▀', {0x07, 0x07, 0x07, 0x07, 0x07}},
    {'_', u'▄', {0xE0, 0xE0, 0xE0, 0xE0, 0xE0}},
    {'~', u'▔', {0x03, 0x03, 0x03, 0x03, 0x03}},
    {'-', u'▁', {0xC0, 0xC0, 0xC0, 0xC0, 0xC0}},
    {'=', u'〓', {0xC3, 0xC3, 0xC3, 0xC3, 0xC3}},
    {'o', u'▪', {0x00, 0x1C, 0x1C, 0x1C, 0x00}},
    /* Higher than the strokes beside it, of which it would else seem a part. */
    {'.', u'▖', {0x00, 0xF0, 0xF0, 0xF0, 0x00}},
    {',', u'▗', {0x00, 0x9C, 0x7C, 0x3C, 0x00}},
    {'*', u'▘', {0x0E, 0x11, 0x11, 0x11, 0x0E}},
};

static int sign_index(uint32_t code) {
    for (int i = 0; large_signs[i]; i++)
        if (large_signs[i] == code)
            return i;
    return -1;
}

unsigned large_sign_width(uint32_t code) {
    if (code >= '0' && code <= '9')
        return DIGIT_WIDTH;
    return code == '-' ? MINUS_WIDTH : sign_index(code) >= 0;
}

uint16_t large_sign_glyph(uint32_t code, unsigned size, unsigned line, unsigned column) {
    char mark = drawings[size - SMALLEST_SIZE][line][sign_index(code) * PITCH + (int)column];
    for (size_t i = 0; i < COUNT_OF(pieces); i++)
        if (pieces[i].mark == mark)
            return FIRST_PIECE_GLYPH + i;
    return mark == '#' ? u'█' : ' ';
}

uint16_t large_piece_likeness(uint32_t glyph) {
    size_t index = glyph - FIRST_PIECE_GLYPH;
    return index < COUNT_OF(pieces) ? pieces[index].likeness : 0;
}

bool large_piece_columns(uint32_t glyph, uint8_t columns[DOT_FONT_WIDTH]) {
    if (!large_piece_likeness(glyph))
        return false;
    memcpy(columns, pieces[glyph - FIRST_PIECE_GLYPH].columns, DOT_FONT_WIDTH);
    return true;
}
