#include "daemon/content/layout/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_DECIMALS = 6, MOST_DECIMALS = 20, MOST_DIGITS = 64 };

#define LARGEST_VALUE 1e21 /* beyond it, a double's digits are not those that were sent */

/* Rounding works on these digits, because as a double 21.45 lies below the half. */
struct decimal {
    bool negative;
    char point; /* as it was written */
    size_t whole_count, decimals;
    char digits[MOST_DIGITS];
};

struct presentation {
    const char *prefix, *suffix;
    size_t decimals;
    bool trims_zeros;
};

static bool decimal_parse(const char *text, struct decimal *number) {
    /* The leading zero takes a carry. */
    *number = (struct decimal){.negative = *text == '-', .whole_count = 1, .digits = "0"};
    for (text += *text == '-' || *text == '+'; *text; text++) {
        size_t count = number->whole_count + number->decimals;
        if ((*text == '.' || *text == ',') && !number->point) {
            number->point = *text;
            continue;
        }
        if (!code_is_digit(*text) || count == MOST_DIGITS)
            return false;
        number->digits[count] = *text;
        ++*(number->point ? &number->decimals : &number->whole_count);
    }
    return number->whole_count + number->decimals > 1;
}

/* With the fewest decimals that give `value` back. */
static bool decimal_from_double(double value, struct decimal *number) {
    char text[MOST_DIGITS];
    if (!(fabs(value) < LARGEST_VALUE))
        return false;
    for (int decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
        snprintf(text, sizeof text, "%.*f", decimals, value);
        if (strtod(text, NULL) == value)
            break;
    }
    return decimal_parse(text, number);
}

/* Halves go away from zero. */
static struct decimal decimal_round(struct decimal number, size_t decimals) {
    size_t end = number.whole_count + decimals;
    bool carry = decimals < number.decimals && number.digits[end] >= '5';
    for (size_t i = number.whole_count + number.decimals; i < end; i++)
        number.digits[i] = '0';
    for (size_t i = end; carry; i--) {
        carry = number.digits[i - 1] == '9';
        number.digits[i - 1] = carry ? '0' : number.digits[i - 1] + 1;
    }
    number.decimals = decimals;
    return number;
}

static char *decimal_format(struct decimal number, const struct presentation *presentation) {
    const char *fraction = number.digits + number.whole_count;
    while (presentation->trims_zeros && number.decimals && fraction[number.decimals - 1] == '0')
        number.decimals--;
    size_t count = number.whole_count + number.decimals, zeros = 0;
    while (zeros < count && number.digits[zeros] == '0')
        zeros++;
    const char *whole = number.digits + MIN(zeros, number.whole_count - 1);
    const char *point = number.point == ',' ? "," : ".";
    return must_format("%s%s%.*s%s%.*s%s", presentation->prefix,
                       number.negative && zeros < count ? "-" : "", (int)(fraction - whole), whole,
                       number.decimals ? point : "", (int)number.decimals, fraction,
                       presentation->suffix);
}

char *number_format(double value, unsigned decimals) {
    struct decimal number;
    if (!decimal_from_double(value, &number))
        return NULL;
    return decimal_format(decimal_round(number, MIN(decimals, MOST_DECIMALS)),
                          &(struct presentation){.prefix = "", .suffix = ""});
}

static struct strip strip_of_decimal(struct typesetter *setter, unsigned line,
                                     const struct decimal *number,
                                     const struct presentation *presentation) {
    for (size_t decimals = presentation->decimals + 1; decimals-- > 0;) {
        AUTO_FREE char *text = decimal_format(decimal_round(*number, decimals), presentation);
        AUTO_LETTERS letters = text_shape(setter, line, text, true);
        if (letters.count <= line_capacity(typesetter_line(setter, line)))
            return strip_of_letters(setter, line, &letters, 0, letters.count);
    }
    return strip_of_dashes(setter, line);
}

struct strip strip_of_value(struct typesetter *setter, unsigned line, const struct item *item) {
    struct decimal number;
    if (!decimal_from_double(item->number, &number))
        return strip_of_dashes(setter, line);
    struct presentation presentation = {
        .prefix = item->prefix ? item->prefix : "",
        .suffix = item->suffix ? item->suffix : "",
        .decimals = item->decimals < 0 ? DEFAULT_DECIMALS : MIN(item->decimals, MOST_DECIMALS),
        .trims_zeros = item->decimals < 0,
    };
    return strip_of_decimal(setter, line, &number, &presentation);
}

bool strip_of_numeral(struct typesetter *setter, unsigned line, const struct characters *text,
                      size_t from, size_t to, struct strip *strip) {
    char numeral[MOST_DIGITS] = "";
    if (to - from >= sizeof numeral)
        return false;
    for (size_t i = from; i < to; i++)
        numeral[i - from] = text->codes[i] == u'−' ? '-' : (char)MIN(text->codes[i], 'z');
    struct decimal number;
    if (!decimal_parse(numeral, &number))
        return false;
    *strip = strip_of_decimal(setter, line, &number,
                              &(struct presentation){"", "", .decimals = number.decimals});
    return true;
}
