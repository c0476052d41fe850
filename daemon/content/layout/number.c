#include "daemon/content/layout/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/user_locale.h"
#include "daemon/content/text/numerals.h"

enum { DEFAULT_DECIMALS = 6, MOST_DECIMALS = 20, MOST_DIGITS = 64 };

#define LARGEST_VALUE 1e21 /* beyond it, a double's digits are not those that were sent */

/* Rounding works on these digits, because as a double 21.45 lies below the half. */
struct decimal {
    bool negative;
    char point; /* as it was written, or the locale's */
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
    bool valid = decimal_parse(text, number);
    number->point = user_locale_decimal_mark();
    return valid;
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

/* Fills `strip` if the text fits the line. */
static bool strip_try(struct typesetter *setter, unsigned line, const char *text,
                      struct strip *strip) {
    AUTO_LETTERS letters = text_shape(setter, line, text, true);
    if (letters.count > line_capacity(typesetter_line(setter, line)))
        return false;
    *strip = strip_of_letters(setter, line, &letters, 0, letters.count);
    return true;
}

static char *characters_text(const struct characters *text, size_t from, size_t to) {
    struct buffer utf8 = {0};
    for (size_t i = from; i < to; i++)
        buffer_add_code(&utf8, text->codes[i]);
    return buffer_take(&utf8);
}

/* Gives up the space before the unit, and then its end; but no part of a number, as of `/100`. */
static bool strip_try_short_unit(struct typesetter *setter, unsigned line, const char *number,
                                 const char *suffix, struct strip *strip) {
    struct characters unit = characters_decode(suffix);
    size_t from = 0;
    while (characters_at(&unit, from) == ' ' || characters_at(&unit, from) == NO_BREAK_SPACE)
        from++;
    if (code_may_be_in_number(characters_at(&unit, from)))
        from = 0;
    bool fits = false;
    for (size_t to = unit.count + 1; !fits && to-- > from;) {
        uint32_t last = to > from ? unit.codes[to - 1] : 0;
        bool cuts_number =
            code_may_be_in_number(last) && code_may_be_in_number(characters_at(&unit, to));
        if (cuts_number || last == ' ' || last == '/')
            continue;
        AUTO_FREE char *kept = characters_text(&unit, from, to);
        AUTO_FREE char *text = must_format("%s%s", number, kept);
        fits = strip_try(setter, line, text, strip);
        setter->losses.unit_dropped |= fits && to == from && from < unit.count;
    }
    free(unit.codes);
    return fits;
}

static bool strip_try_decimal(struct typesetter *setter, unsigned line, struct decimal number,
                              const struct presentation *presentation, struct strip *strip) {
    if (line_draws_comma_as_point(typesetter_line(setter, line)))
        number.point = '.'; /* so that it is not read again, as a mark between thousands */
    for (size_t decimals = presentation->decimals + 1; decimals-- > 0;) {
        AUTO_FREE char *text = decimal_format(decimal_round(number, decimals), presentation);
        if (strip_try(setter, line, text, strip))
            return true;
    }
    AUTO_FREE char *whole =
        decimal_format(decimal_round(number, 0),
                       &(struct presentation){.prefix = presentation->prefix, .suffix = ""});
    return strip_try_short_unit(setter, line, whole, presentation->suffix, strip);
}

static bool strip_try_unknown(struct typesetter *setter, unsigned line,
                              const struct presentation *presentation, struct strip *strip) {
    AUTO_FREE char *dashes = must_format("%s--", presentation->prefix);
    AUTO_FREE char *text = must_format("%s%s", dashes, presentation->suffix);
    return strip_try(setter, line, text, strip) ||
           strip_try_short_unit(setter, line, dashes, presentation->suffix, strip) ||
           strip_try(setter, line, "--", strip);
}

struct strip strip_of_value(struct typesetter *setter, unsigned line, const struct item *item) {
    struct presentation presentation = {
        .prefix = item->prefix ? item->prefix : "",
        .suffix = item->suffix ? item->suffix : "",
        .decimals = item->decimals < 0 ? DEFAULT_DECIMALS : MIN(item->decimals, MOST_DECIMALS),
        .trims_zeros = item->decimals < 0,
    };
    struct decimal number;
    struct strip strip;
    bool fits = item->unknown ? strip_try_unknown(setter, line, &presentation, &strip)
                              : decimal_from_double(item->number, &number) &&
                                    strip_try_decimal(setter, line, number, &presentation, &strip);
    return fits ? strip : strip_of_dashes(setter, line);
}

bool strip_of_numeral(struct typesetter *setter, unsigned line, const struct characters *text,
                      size_t from, size_t to, bool takes_unit, struct strip *strip) {
    struct numeral numeral;
    struct decimal number;
    if (!numeral_read(text, from, to, &numeral) || !decimal_parse(numeral.text, &number))
        return false;
    bool bare = numeral.end == to;
    uint32_t next = characters_at(text, numeral.end);
    size_t unit = numeral.end + (next == ' ' || next == NO_BREAK_SPACE);
    if (!bare && !(takes_unit && characters_are_unit(text, unit, to)))
        return false;
    AUTO_FREE char *suffix = characters_text(text, numeral.end, to);
    struct presentation presentation = {"", suffix, .decimals = number.decimals};
    if (!strip_try_decimal(setter, line, number, &presentation, strip)) {
        if (!bare)
            return false;
        *strip = strip_of_dashes(setter, line);
    }
    if (numeral.doubtful_mark)
        setter->losses.doubtful_mark = numeral.doubtful_mark;
    return true;
}
