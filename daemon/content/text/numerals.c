#include "daemon/content/text/numerals.h"

#include <stdlib.h>
#include <string.h>
#include <unictype.h>
#include <unistr.h>

#include "daemon/base/user_locale.h"

static bool code_is_mark(uint32_t code) {
    return code == ',' || code == '.';
}

static size_t digits_from(const struct characters *text, size_t from) {
    size_t count = 0;
    while (code_is_digit(characters_at(text, from + count)))
        count++;
    return count;
}

static size_t numeral_start(const struct characters *text, size_t at) {
    while (code_is_digit(characters_at(text, at - 1)) || code_is_mark(characters_at(text, at - 1)))
        at--;
    return at;
}

/*
 * How often `mark` stands between groups of thousands from `*at` on, which moves past them. 0 if
 * they are none. In India, the groups before the last have two digits.
 */
static size_t count_groups(const struct characters *text, size_t *at, uint32_t mark) {
    size_t count = 0, digits = digits_from(text, *at);
    if (digits == 0 || digits > 3 || text->codes[*at] == '0')
        return 0;
    for (*at += digits; characters_at(text, *at) == mark && digits_from(text, *at + 1); count++) {
        digits = digits_from(text, *at + 1);
        if (digits != 3 && digits != 2)
            return 0;
        *at += 1 + digits;
    }
    return digits == 3 ? count : 0;
}

enum mark_role numeral_mark_role(const struct characters *text, size_t index) {
    if (digits_from(text, index + 1) < 2)
        return MARK_DECIMAL;
    uint32_t mark = text->codes[index];
    size_t end = numeral_start(text, index), groups = count_groups(text, &end, mark);
    if (groups == 0 || index >= end)
        return MARK_DECIMAL;
    size_t decimals = code_is_mark(characters_at(text, end)) ? digits_from(text, end + 1) : 0;
    if (decimals) {
        end += 1 + decimals;
        bool is_list = code_is_mark(characters_at(text, end)) && digits_from(text, end + 1);
        return is_list ? MARK_DECIMAL : MARK_GROUPS;
    }
    char usual = user_locale_decimal_mark();
    if (mark == ',' && usual == '.')
        return MARK_GROUPS;
    /* Programs write a decimal point in every country, so no locale makes 21437 of `21.437`. */
    return groups == 1 && usual == (mark == ',' ? 0 : ',') ? MARK_DOUBTFUL : MARK_DECIMAL;
}

bool numeral_read(const struct characters *text, size_t from, size_t to, struct numeral *numeral) {
    *numeral = (struct numeral){0};
    size_t at = from, length = 0;
    uint32_t sign = characters_at(text, at);
    if (sign == '-' || sign == u'−')
        numeral->text[length++] = '-';
    at += length || sign == '+';
    for (bool has_mark = false; at < to && length < MAX_NUMERAL - 1; at++) {
        uint32_t code = text->codes[at];
        if (code_is_mark(code) && !has_mark) {
            enum mark_role role = numeral_mark_role(text, at);
            if (role == MARK_GROUPS)
                continue;
            if (role == MARK_DOUBTFUL)
                numeral->doubtful_mark = (char)code;
            has_mark = true;
        } else if (!code_is_digit(code)) {
            break;
        }
        numeral->text[length++] = (char)code;
    }
    numeral->end = at;
    return strpbrk(numeral->text, "0123456789");
}

bool numeral_parse(const char *text, double *number, char *doubtful_mark) {
    struct characters characters = characters_decode(text);
    struct numeral numeral;
    bool valid =
        numeral_read(&characters, 0, characters.count, &numeral) && numeral.end == characters.count;
    free(characters.codes);
    if (!valid)
        return false;
    char *comma = strchr(numeral.text, ',');
    if (comma)
        *comma = '.';
    *number = strtod(numeral.text, NULL);
    *doubtful_mark = numeral.doubtful_mark;
    return true;
}

static bool is_plain_unit(const uint32_t *codes, size_t count) {
    static const uint32_t *const units[] = {
        U"%",   U"‰",   U"°",   U"°C",  U"°F", U"ºC",  U"ºF", U"℃",  U"℉",   U"C",   U"F",   U"K",
        U"W",   U"Wh",  U"V",   U"A",   U"Ah", U"VA",  U"Ω",  U"Hz", U"Pa",  U"bar", U"psi", U"lx",
        U"lux", U"ppm", U"ppb", U"rpm", U"dB", U"dBm", U"g",  U"lb", U"m",   U"m²",  U"m³",  U"ft",
        U"mph", U"kn",  U"l",   U"L",   U"s",  U"min", U"h",  U"B",  U"bit", U"bps", U"Sv",
    };
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (u32_strlen(units[i]) == count && u32_cmp(units[i], codes, count) == 0)
            return true;
    return count == 1 && uc_is_general_category_withtable(codes[0], UC_CATEGORY_MASK_Sc);
}

static bool is_prefixed_unit(const uint32_t *codes, size_t count) {
    return is_plain_unit(codes, count) || (count > 1 && u32_strchr(U"nµμmchkMGT", codes[0]) &&
                                           is_plain_unit(codes + 1, count - 1));
}

bool characters_are_unit(const struct characters *text, size_t from, size_t to) {
    const uint32_t *codes = text->codes + from, *slash = u32_chr(codes, to - from, '/');
    if (!slash)
        return is_prefixed_unit(codes, to - from);
    size_t before = (size_t)(slash - codes);
    return is_prefixed_unit(codes, before) && is_prefixed_unit(slash + 1, to - from - before - 1);
}

void numeral_warn(char doubtful_mark, const char *key, struct warnings *warnings) {
    if (doubtful_mark == ',')
        warnings_add(warnings,
                     "%s: a comma before three digits was read as a decimal mark; if it groups "
                     "thousands, say so with locale in [daemon]",
                     key);
    else
        warnings_add(warnings,
                     "%s: a point before three digits was read as a decimal mark, as programs "
                     "write it; send thousands without one",
                     key);
}
