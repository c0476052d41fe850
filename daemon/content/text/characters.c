#include "daemon/content/text/characters.h"

#include <string.h>

#include "daemon/base/encoding.h"
#include "protocols/core/fonts/accent.h"

enum {
    FIRST_MARK = 0x0300,
    LAST_MARK = 0x036F,
    JOINER = 0x200D,
    FIRST_PICTURE = 0x2190,
    REPLACEMENT = 0xFFFD,
    WORDING_FACTOR = 1000003,
};

/* Code points that stand for another, or with 0 for nothing. Sorted. */
static const struct {
    uint32_t first, last, plain;
    bool counts_up; /* along with the code point */
} equivalents[] = {
    {'\t', '\t', ' ', false},
    {'\v', '\r', '\n', false},
    {0x0085, 0x0085, '\n', false},
    {0x00AD, 0x00AD, 0, false}, /* soft hyphen */
    {0x1160, 0x11FF, 0, false}, /* the rest of a decomposed Hangul syllable */
    {0x1AB0, 0x1AFF, 0, false}, /* rare accents */
    {0x1DC0, 0x1DFF, 0, false},
    {0x2000, 0x2006, ' ', false},
    {0x2007, 0x2007, NO_BREAK_SPACE, false},
    {0x2008, 0x200A, ' ', false},
    {0x200B, 0x200F, 0, false}, /* zero-width space, joiners, writing direction */
    {0x2028, 0x2029, '\n', false},
    {0x202A, 0x202E, 0, false},
    {0x202F, 0x202F, NO_BREAK_SPACE, false},
    {0x205F, 0x205F, ' ', false},
    {0x2060, 0x206F, 0, false},
    {0x20D0, 0x20FF, 0, false},      /* marks around symbols, such as the keycap */
    {0x2126, 0x2126, 0x03A9, false}, /* the signs for ohm, kelvin and angstrom are letters */
    {0x212A, 0x212A, 'K', false},
    {0x212B, 0x212B, 0x00C5, false},
    {0x3000, 0x3000, ' ', false},
    {0x3099, 0x309A, 0, false}, /* voicing marks of kana */
    {0xFE00, 0xFE0F, 0, false}, /* variation selectors */
    {0xFE20, 0xFE2F, 0, false},
    {0xFEFF, 0xFEFF, 0, false},
    {0xFF01, 0xFF5E, '!', true},   /* full-width ASCII */
    {0x1F1E6, 0x1F1FF, 'A', true}, /* a flag is its country's two letters */
    {0x1F3FB, 0x1F3FF, 0, false},  /* skin tones */
    {0xE0000, 0xE0FFF, 0, false},  /* tags, and more variation selectors */
};

static uint32_t code_plain(uint32_t code) {
    if (code >= ' ' && code <= '~')
        return code;
    for (size_t i = 0; i < COUNT_OF(equivalents) && code >= equivalents[i].first; i++)
        if (code <= equivalents[i].last)
            return equivalents[i].plain +
                   (equivalents[i].counts_up ? code - equivalents[i].first : 0);
    return code;
}

static bool code_is_mark(uint32_t code) {
    return code >= FIRST_MARK && code <= LAST_MARK;
}

/* A letter with several marks ends up bare, as its one code point would when transliterated. */
static uint32_t letter_add_mark(uint32_t letter, uint32_t mark, bool follows_mark) {
    uint32_t base, earlier_mark;
    if (accent_split(letter, &base, &earlier_mark))
        return base;
    uint32_t joined = follows_mark ? 0 : accent_join(letter, mark);
    return joined ? joined : letter;
}

static void characters_add(struct characters *text, uint32_t code, uint32_t previous) {
    uint32_t *last = text->count ? &text->codes[text->count - 1] : NULL;
    if (code_is_mark(code)) {
        if (last)
            *last = letter_add_mark(*last, code, code_is_mark(previous));
        return;
    }
    bool continues_emoji =
        previous == JOINER && code >= FIRST_PICTURE && last && *last >= FIRST_PICTURE;
    uint32_t plain = code_plain(code);
    if (plain && !continues_emoji && !(code == '\n' && previous == '\r'))
        text->codes[text->count++] = plain;
}

struct characters characters_decode(const char *text) {
    size_t length = strlen(text);
    struct characters decoded = {.codes = must_allocate((length + 1) * sizeof(uint32_t))};
    uint32_t previous = 0;
    for (size_t at = 0; at < length;) {
        uint32_t code;
        size_t used = utf8_decode(text + at, length - at, &code);
        if (!used)
            code = REPLACEMENT;
        at += MAX(used, 1);
        characters_add(&decoded, code, previous);
        previous = code;
    }
    while (decoded.count && decoded.codes[decoded.count - 1] == '\n')
        decoded.count--;
    return decoded;
}

uint64_t characters_wording(const struct characters *text, size_t from, size_t to) {
    uint64_t hash = 1;
    for (size_t i = from; i < to; i++) {
        uint32_t code = text->codes[i];
        if (!code_is_digit(code) && code != '.' && code != ',' && code != '-')
            hash = hash * WORDING_FACTOR + code;
    }
    return hash;
}
