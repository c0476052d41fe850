#include "daemon/content/text/lookalikes.h"

#include <uchar.h>

#include "protocols/core/fonts/large_signs.h"

/* None is a digit, which would make a number of a word. */
/* clang-format off */
static const char16_t
    letters[] = u"АВГЕЁЅІЇЈКМНОРСТФХаеёѕіїјорсух" u"ΑΆΒΕΈΖΗΙΊΪΚΜΝΟΌΠΡΤΥΎΫΧκμνοό" u"ﾟ･",
    glyphs[]  = u"ABΓEËSIÏJKMHOPCTΦXaeësiïjopcyx" u"AÁBEÉZHIÍÏKMNOÓПPTYÝŸXкµvoó" u"°·";
/* clang-format on */

_Static_assert(sizeof letters == sizeof glyphs, "each letter has its glyph");

uint8_t lookalike_find(uint32_t letter) {
    for (size_t i = 0; letters[i]; i++)
        if (letters[i] == letter)
            return (uint8_t)(i + 1);
    return 0;
}

enum { FIRST_LARGE = COUNT_OF(letters) };

uint8_t lookalike_of_large(uint16_t sign) {
    uint8_t index = 0;
    while (large_signs[index] != sign)
        index++;
    return FIRST_LARGE + index;
}

uint16_t lookalike_letter(uint8_t number) {
    if (number == LOOKALIKE_NOTHING)
        return 0;
    return number >= FIRST_LARGE ? large_signs[number - FIRST_LARGE] : letters[number - 1];
}

uint16_t lookalike_glyph(uint8_t number) {
    return glyphs[number - 1];
}
