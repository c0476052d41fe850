#include "daemon/content/layout/large.h"

#include "daemon/base/user_locale.h"
#include "protocols/core/fonts/large_signs.h"

static bool sign_claim(struct typesetter *setter, unsigned line, unsigned size, uint16_t sign) {
    for (unsigned down = 0; down < size; down++)
        for (unsigned x = 0; x < large_sign_width(sign); x++)
            if (!typesetter_claim(setter, line, large_sign_glyph(sign, size, down, x), RANK_LARGE))
                return false;
    return true;
}

/* All that any number needs, so that what is left for others does not change with the number. */
static bool numbers_claim(struct typesetter *setter, unsigned line, unsigned size) {
    return sign_claim(setter, line, size, '0') && sign_claim(setter, line, size, '8') &&
           sign_claim(setter, line, size, user_locale_decimal_mark() == ',' ? ',' : '.');
}

/* The sign in `Mon.` or `Wi-Fi` belongs to its word. */
static bool letter_is_in_word(const struct letters *letters, size_t index) {
    const struct letter *letter = &letters->items[index];
    if (index == 0 || code_is_digit(letter->glyph) || letter[-1].large || letter[-1].glyph <= ' ')
        return false;
    return letter->glyph == ':' || index + 1 == letters->count || !code_is_digit(letter[1].glyph);
}

void large_letters_mark(struct typesetter *setter, unsigned line, unsigned size,
                        struct letters *letters) {
    bool first = true;
    for (size_t i = 0; i < letters->count; i++) {
        struct letter *letter = &letters->items[i];
        if (!large_sign_width(letter->glyph) || letter->missing || letter->lookalike ||
            letter_is_in_word(letters, i))
            continue;
        letter->large = true;
        setter->lacks_large_glyphs |=
            (first && !numbers_claim(setter, line, size)) ||
            (!code_is_digit(letter->glyph) && !sign_claim(setter, line, size, letter->glyph));
        first = false;
    }
}

static bool letter_is_wide(struct letter letter) {
    return letter.large && large_sign_width(letter.glyph) > 1;
}

/* A point or a colon has its own margins and needs no gap, so that `12:34` fits 16 columns. */
size_t large_gap(struct letter left, struct letter right) {
    if (letter_is_wide(left))
        return letter_is_wide(right) || !right.large;
    return letter_is_wide(right) && !left.large && left.glyph != ' ';
}

void large_letter_draw(uint16_t sign, unsigned size, struct cell *cells, size_t stride) {
    for (unsigned down = 0; down < size; down++)
        for (unsigned x = 0; x < large_sign_width(sign); x++)
            cells[down * stride + x] = (struct cell){.glyph = large_sign_glyph(sign, size, down, x),
                                                     .lookalike = LOOKALIKE_NOTHING};
    cells[0].lookalike = lookalike_of_large(sign);
}
