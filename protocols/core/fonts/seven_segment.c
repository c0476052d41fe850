#include "protocols/core/fonts/seven_segment.h"

#include <uchar.h>

enum {
    A = SEGMENT_A,
    B = SEGMENT_B,
    C = SEGMENT_C,
    D = SEGMENT_D,
    E = SEGMENT_E,
    F = SEGMENT_F,
    G = SEGMENT_G,
};

/* Each pattern once, with all that is drawn so. It reads as the first of them. */
static const struct {
    char16_t codes[4];
    uint8_t pattern;
} shapes[] = {
    {u" ", 0},
    {u"0O", A | B | C | D | E | F},
    {u"1", B | C},
    {u"2Zz", A | B | D | E | G},
    {u"3", A | B | C | D | G},
    {u"4", B | C | F | G},
    {u"5Ss", A | C | D | F | G},
    {u"6", A | C | D | E | F | G},
    {u"7", A | B | C},
    {u"8", A | B | C | D | E | F | G},
    {u"9g", A | B | C | D | F | G},
    {u"Aa", A | B | C | E | F | G},
    {u"bB", C | D | E | F | G},
    {u"C[(", A | D | E | F},
    {u"c", D | E | G},
    {u"dD", B | C | D | E | G},
    {u"Ee", A | D | E | F | G},
    {u"Ff", A | E | F | G},
    {u"G", A | C | D | E | F},
    {u"HXx", B | C | E | F | G},
    {u"h", C | E | F | G},
    {u"I|", E | F},
    {u"i", E},
    {u"Jj", B | C | D | E},
    {u"Kk", A | C | E | F | G},
    {u"Ll", D | E | F},
    {u"Mm", A | C | E | G},
    {u"N", A | B | C | E | F},
    {u"n", C | E | G},
    {u"o", C | D | E | G},
    {u"Pp", A | B | E | F | G},
    {u"qQ", A | B | C | F | G},
    {u"rR", E | G},
    {u"tT", D | E | F | G},
    {u"UV", B | C | D | E | F},
    {u"uv", C | D | E},
    {u"Ww", B | D | F | G},
    {u"yY", B | C | D | F | G},
    {u"-", G},
    {u"_", D},
    {u"=", D | G},
    {u"])", A | B | C | D},
    {u"'`", F},
    {u"\"", B | F},
    {u"/", B | E | G},
    {u"\\", C | F | G},
    {u"?", A | B | E | G},
    {u"°", A | B | F | G},
};

int seven_segment_pattern(uint32_t code) {
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        for (const char16_t *drawn = shapes[i].codes; *drawn; drawn++)
            if (*drawn == code)
                return shapes[i].pattern;
    return -1;
}

uint16_t seven_segment_glyph(uint8_t pattern) {
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        if (shapes[i].pattern == (pattern & ~SEGMENT_POINT))
            return shapes[i].codes[0];
    return 0;
}

uint8_t seven_segment_from_a(uint8_t byte) {
    uint8_t turned = byte & SEGMENT_POINT;
    for (unsigned bit = 0; SEGMENT_A >> bit; bit++)
        turned |= byte & SEGMENT_A >> bit ? 1U << bit : 0;
    return turned;
}
