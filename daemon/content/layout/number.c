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
static bool strip_try(const struct room *room, const char *text, struct strip *strip) {
    AUTO_LETTERS letters = room_shape(room, text, true);
    if (room_fit(room, &letters, 0, letters.count) < letters.count)
        return false;
    *strip = strip_of_letters(room, &letters, 0, letters.count);
    return true;
}

static char *characters_text(const struct characters *text, size_t from, size_t to) {
    struct buffer utf8 = {0};
    for (size_t i = from; i < to; i++)
        buffer_add_code(&utf8, text->codes[i]);
    return buffer_take(&utf8);
}

/* Gives up the space before the unit, and then its end; but no part of a number, as of `/100`. */
static bool strip_try_short_unit(const struct room *room, const char *number, const char *suffix,
                                 struct strip *strip) {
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
        fits = strip_try(room, text, strip);
        room->setter->losses.unit_dropped |= fits && to == from && from < unit.count;
    }
    free(unit.codes);
    return fits;
}

static bool strip_try_decimal(const struct room *room, struct decimal number,
                              const struct presentation *presentation, struct strip *strip) {
    if (line_draws_comma_as_point(room_line(room)))
        number.point = '.'; /* so that it is not read again, as a mark between thousands */
    for (size_t decimals = presentation->decimals + 1; decimals-- > 0;) {
        AUTO_FREE char *text = decimal_format(decimal_round(number, decimals), presentation);
        if (strip_try(room, text, strip))
            return true;
        room->setter->losses.rounded = true;
    }
    AUTO_FREE char *whole =
        decimal_format(decimal_round(number, 0),
                       &(struct presentation){.prefix = presentation->prefix, .suffix = ""});
    return strip_try_short_unit(room, whole, presentation->suffix, strip);
}

static bool strip_try_unknown(const struct room *room, const struct presentation *presentation,
                              struct strip *strip) {
    AUTO_FREE char *dashes = must_format("%s--", presentation->prefix);
    AUTO_FREE char *text = must_format("%s%s", dashes, presentation->suffix);
    return strip_try(room, text, strip) ||
           strip_try_short_unit(room, dashes, presentation->suffix, strip) ||
           strip_try(room, "--", strip);
}

static struct presentation presentation_of_value(const struct part *part) {
    return (struct presentation){
        .prefix = part->prefix ? part->prefix : "",
        .suffix = part->suffix ? part->suffix : "",
        .decimals = part->decimals < 0 ? DEFAULT_DECIMALS : MIN(part->decimals, MOST_DECIMALS),
        .trims_zeros = part->decimals < 0,
    };
}

static struct strip strip_of_long_number(const struct room *room, struct decimal number,
                                         const struct presentation *presentation) {
    if (!room_is_peephole(room))
        return strip_of_dashes(room);
    AUTO_FREE char *text =
        decimal_format(decimal_round(number, presentation->decimals), presentation);
    AUTO_LETTERS letters = room_shape(room, text, true);
    return strip_of_letters(room, &letters, 0, letters.count);
}

struct strip strip_of_value(const struct room *room, const struct part *part) {
    struct presentation presentation = presentation_of_value(part);
    struct decimal number;
    struct strip strip;
    if (part->unknown)
        return strip_try_unknown(room, &presentation, &strip) ? strip : strip_of_dashes(room);
    if (!decimal_from_double(part->number, &number))
        return strip_of_dashes(room);
    return strip_try_decimal(room, number, &presentation, &strip)
               ? strip
               : strip_of_long_number(room, number, &presentation);
}

/* Returns what follows the number, which is nothing or a unit; NULL for any other text. */
static char *numeral_split(const struct characters *text, size_t from, size_t to,
                           struct numeral *numeral, struct decimal *number) {
    if (!numeral_read(text, from, to, numeral) || !decimal_parse(numeral->text, number))
        return NULL;
    uint32_t next = characters_at(text, numeral->end);
    size_t unit = numeral->end + (next == ' ' || next == NO_BREAK_SPACE);
    if (numeral->end < to && !characters_are_unit(text, unit, to))
        return NULL;
    return characters_text(text, numeral->end, to);
}

bool strip_of_numeral(const struct room *room, const struct characters *text, size_t from,
                      size_t to, bool takes_unit, struct strip *strip) {
    struct numeral numeral;
    struct decimal number;
    AUTO_FREE char *suffix = numeral_split(text, from, to, &numeral, &number);
    if (!suffix || (*suffix && !takes_unit))
        return false;
    struct presentation presentation = {"", suffix, .decimals = number.decimals};
    if (!strip_try_decimal(room, number, &presentation, strip)) {
        if (*suffix)
            return false;
        *strip = strip_of_long_number(room, number, &presentation);
    }
    if (numeral.doubtful_mark)
        room->setter->losses.doubtful_mark = numeral.doubtful_mark;
    return true;
}

bool strip_of_numeral_text(const struct room *room, const char *text, struct strip *strip) {
    struct characters characters = characters_decode(text);
    bool is_number = strip_of_numeral(room, &characters, 0, characters.count, true, strip);
    free(characters.codes);
    return is_number;
}

char *number_text(const struct room *room, const struct part *part, enum brevity brevity) {
    struct presentation presentation = presentation_of_value(part);
    struct decimal number;
    AUTO_FREE char *unit = NULL;
    if (part->kind == PART_TEXT) {
        struct characters text = characters_decode(part->text);
        presentation.suffix = unit =
            numeral_split(&text, 0, text.count, &(struct numeral){0}, &number);
        free(text.codes);
        if (!unit)
            return NULL;
        presentation.decimals = number.decimals;
    } else if (part->unknown) {
        return brevity == BREVITY_BARE
                   ? must_copy_text("--")
                   : must_format("%s--%s", presentation.prefix, presentation.suffix);
    } else if (!decimal_from_double(part->number, &number)) {
        return NULL;
    }
    if (line_draws_comma_as_point(room_line(room)))
        number.point = '.';
    if (brevity == BREVITY_BARE)
        presentation.suffix = "";
    return decimal_format(
        decimal_round(number, brevity == BREVITY_FULL ? presentation.decimals : 0), &presentation);
}
