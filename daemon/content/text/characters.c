#include "daemon/content/text/characters.h"

#include <stdlib.h>
#include <string.h>
#include <unictype.h>
#include <unigbrk.h>
#include <uninorm.h>
#include <unistr.h>

enum {
    SOFT_HYPHEN = 0xAD,
    FIRST_MARK = 0x300,
    GREEK_SEMICOLON = 0x387,
    JOINER = 0x200D,
    FLAG_LETTER_A = 0x1F1E6,
    WORDING_FACTOR = 1000003
};

/* What composition left of a letter or a syllable, skin tones, and what has no width. */
static bool code_takes_no_cell(uint32_t code) {
    int role = uc_graphemeclusterbreak_property(code);
    return uc_is_general_category_withtable(code, UC_CATEGORY_MASK_M) || role == GBP_V ||
           role == GBP_T || uc_is_property_emoji_modifier(code) ||
           uc_is_property_default_ignorable_code_point(code);
}

/* The code point that `code` stands for, or 0 for nothing. */
static uint32_t code_plain(uint32_t code) {
    if (code >= ' ' && code <= LAST_ASCII)
        return code;
    int form = UC_DECOMP_CANONICAL;
    uint32_t parts[UC_DECOMPOSITION_MAX_LENGTH];
    bool has_twin = uc_decomposition(code, &form, parts) == 1;
    if (code == '\t' || uc_is_general_category_withtable(code, UC_CATEGORY_MASK_Zs))
        return has_twin && form == UC_DECOMP_NOBREAK ? NO_BREAK_SPACE : ' ';
    if (uc_is_property_white_space(code))
        return '\n';
    if (has_twin && form == UC_DECOMP_WIDE)
        return parts[0];
    if (uc_is_property_regional_indicator(code))
        return 'A' + code - FLAG_LETTER_A; /* a flag is its country's two letters */
    return code_takes_no_cell(code) ? 0 : code;
}

/*
 * A grapheme cluster gives one character, unless it has several that a device may have a glyph
 * for: the letters of a flag, or half-width kana and its voicing sign.
 */
static struct characters decode_unicode(const uint8_t *text, size_t length) {
    size_t count;
    AUTO_FREE uint8_t *composed = must_have(u8_normalize(UNINORM_NFC, text, length, NULL, &length));
    struct characters decoded = {.codes = must_have(u8_to_u32(composed, length, NULL, &count))};
    AUTO_FREE char *starts_cluster = must_allocate(count);
    u32_grapheme_breaks(decoded.codes, count, starts_cluster);
    uint32_t previous = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t code = decoded.codes[i], plain = code_plain(code);
        bool joined = !starts_cluster[i] && (previous == JOINER || previous == '\r');
        if (plain && !joined)
            decoded.codes[decoded.count++] = plain;
        previous = code;
    }
    return decoded;
}

/* The commonest of the characters that stand for themselves, whatever is beside them. */
static bool code_is_simple(uint32_t code) {
    return (code > NO_BREAK_SPACE && code < FIRST_MARK && code != SOFT_HYPHEN) ||
           (code >= u'Ά' && code <= u'҂' && code != GREEK_SEMICOLON) ||
           (code >= u'‐' && code <= u'…') || code == u'€';
}

/* Spares most text the library's tables. False at the first character that needs them. */
static bool decode_simple(const uint8_t *bytes, size_t length, struct characters *decoded) {
    for (const uint8_t *end = bytes + length; bytes < end;) {
        uint32_t code = *bytes;
        if ((code >= ' ' && code <= LAST_ASCII) || code == '\n') {
            bytes++;
        } else {
            uint32_t wide;
            bytes += u8_mbtouc(&wide, bytes, (size_t)(end - bytes));
            if (!code_is_simple(wide))
                return false;
            code = wide;
        }
        decoded->codes[decoded->count++] = code;
    }
    return true;
}

struct characters characters_decode(const char *text) {
    size_t length = strlen(text);
    struct characters decoded = {.codes = must_allocate((length + 1) * sizeof(uint32_t))};
    if (!decode_simple((const uint8_t *)text, length, &decoded)) {
        free(decoded.codes);
        decoded = decode_unicode((const uint8_t *)text, length);
    }
    while (decoded.count && decoded.codes[decoded.count - 1] == '\n')
        decoded.count--;
    return decoded;
}

uint32_t code_without_marks(uint32_t code) {
    uint32_t parts[UC_DECOMPOSITION_MAX_LENGTH];
    while (uc_is_alpha(code) && uc_canonical_decomposition(code, parts) == 2 &&
           uc_is_general_category_withtable(parts[1], UC_CATEGORY_MASK_M))
        code = parts[0];
    return code;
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
