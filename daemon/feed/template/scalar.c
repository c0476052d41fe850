#include "daemon/feed/template/scalar.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>
#include <unictype.h>

#include "daemon/content/text/numerals.h"
#include "protocols/core/param.h"

bool scalar_is_void(const char *text) {
    static const char *const words[] = {"", "null", "nan", "-nan", "NaN", "NAN", "unavailable"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcmp(text, words[i]) == 0)
            return true;
    return false;
}

/* The rest of `12:30` or `1h 30m` is none. The only digit in a unit is a power, as in `m3`. */
static bool rest_is_unit(const struct characters *text, size_t from) {
    for (size_t i = from; i < text->count; i++)
        if (code_is_digit(text->codes[i]) &&
            (i + 1 < text->count || i == from || !uc_is_alpha(text->codes[i - 1]) ||
             (text->codes[i] != '2' && text->codes[i] != '3')))
            return false;
    return true;
}

static bool quantity_read(const char *text, struct numeral *numeral) {
    struct characters characters = characters_decode(text + strspn(text, BLANKS));
    bool valid = numeral_read(&characters, 0, characters.count, numeral) &&
                 rest_is_unit(&characters, numeral->end);
    free(characters.codes);
    return valid;
}

bool scalar_has_doubtful_comma(const char *text) {
    struct numeral numeral;
    return strchr(text, ',') && quantity_read(text, &numeral) && numeral.doubtful_mark == ',';
}

bool scalar_read_number(const char *text, double *number) {
    if (parse_number(text, number))
        return true;
    struct numeral numeral;
    bool valid = quantity_read(text, &numeral);
    char *comma = strchr(numeral.text, ',');
    if (comma)
        *comma = '.';
    return valid && parse_number(numeral.text, number);
}

/* Long or hexadecimal ids are no numbers: a double would make two of them equal. */
static bool decimal_read(const char *text, double *number) {
    size_t length = strlen(text);
    return length <= DBL_DIG && strspn(text, "+-.0123456789") == length &&
           parse_number(text, number);
}

bool scalar_equals(const char *one, const char *other) {
    double first, second;
    return strcmp(one, other) == 0 ||
           (decimal_read(one, &first) && decimal_read(other, &second) && first == second);
}

char *scalar_trim(const char *text, size_t length) {
    size_t start = MIN(strspn(text, BLANKS), length);
    while (length > start && strchr(BLANKS, text[length - 1]))
        length--;
    return must_format("%.*s", (int)(length - start), text + start);
}

static bool is_quote(char character) {
    return character == '"' || character == '\'';
}

char *scalar_unquote(const char *text, size_t length) {
    AUTO_FREE char *trimmed = scalar_trim(text, length);
    length = strlen(trimmed);
    bool quoted = length >= 2 && is_quote(trimmed[0]) && trimmed[length - 1] == trimmed[0];
    return must_format("%.*s", (int)length - 2 * quoted, trimmed + quoted);
}

size_t scalar_span(const char *text, const char *stops) {
    const char *at = text;
    for (; *at && !strchr(stops, *at); at++) {
        bool opens = is_quote(*at) && (at == text || strchr("[=" BLANKS, at[-1]));
        const char *closing = opens ? strchr(at + 1, *at) : NULL;
        at = closing ? closing : at;
    }
    return (size_t)(at - text);
}

char *scalar_plain_blanks(const char *text) {
    char *plain = must_copy_text(text);
    /* U+00A0 is C2 A0. */
    for (char *at = plain; *(at += scalar_span(at, "\xC2")); at++) {
        if (at[1] != '\xA0')
            continue;
        *at = ' ';
        memmove(at + 1, at + 2, strlen(at + 1));
    }
    return plain;
}
