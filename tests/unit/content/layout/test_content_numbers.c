#include <math.h>
#include <stdio.h>

#include "daemon/base/user_locale.h"
#include "daemon/content/text/characters.h"
#include "tests/unit/content/stage.h"

static void a_value_gives_up_decimals_and_then_shows_dashes(void **state) {
    (void)state;
    static const struct {
        double number;
        int decimals;
        const char *glass;
    } cases[] = {
        {21.46, 1, " 21.5"},      {21.45, 1, " 21.5"},    {2.5, 0, "   3"},
        {-2.5, 0, "  -3"},        {21, 1, " 21.0"},       {21, -1, "  21"},
        {0.1 + 0.2, -1, "  0.3"}, {3.14159, -1, "3.142"}, {99.996, 2, "100.0"},
        {123.449, 2, "123.4"},    {9999.4, 1, "9999"},    {9999.5, 1, "----"},
        {-999.4, 1, "-999"},      {-1000, 0, "----"},     {-0.04, 1, "  0.0"},
        {-0.0, -1, "   0"},       {-1e-300, -1, "   0"},  {1e300, 0, "----"},
        {NAN, 0, "----"},         {1, 1000, "1.000"},
    };
    stage_open(DIGITS(4));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        show(.lines[0] =
                 SINGLE(PART_VALUE, .number = cases[i].number, .decimals = cases[i].decimals));
        assert_glass(cases[i].glass);
        assert_still();
    }
}

static void prefix_and_suffix_count_towards_the_width(void **state) {
    (void)state;
    stage_open(DIGITS(4), LCD(8));
    struct item value = SINGLE(PART_VALUE, .number = 21.46, .decimals = 2, .suffix = "°C");
    show(.lines = {value, value});
    assert_glass("21°C|21.46C");
    value.parts->prefix = "in ";
    show(.lines = {value, value});
    assert_glass("----|in 21.5C");
    assert_warned("line1: a number does not fit");
}

static void a_bare_number_on_digits_is_fitted_unless_it_is_to_scroll(void **state) {
    (void)state;
    stage_open(DIGITS(4));
    assert_shows("21.456", "21.46");
    assert_shows("−21,456", "-21.5");
    assert_shows("12345", "----");
    assert_still();
    show("12345", .overflow = OVERFLOW_SCROLL);
    assert_step(SECOND, "   1");
}

static void scrolling_digits_never_rest_on_part_of_a_number(void **state) {
    (void)state;
    stage_open(DIGITS(4));
    assert_shows("t 21.5°C", "  t");
    assert_step(SECOND, " t 2");
    assert_step(STEP, "t 21.");
    stage_run(3 * STEP);
    assert_glass("1.5°C");
    assert_step(STEP, "5°C");
    assert_step(STEP, "°C");
    assert_step(SECOND, "  t");
}

static void nor_does_a_scrolling_lcd_unless_it_is_a_code(void **state) {
    (void)state;
    stage_open(LCD(8));
    assert_shows("Power 1234 today", "  Power");
    stage_run(SECOND + 11 * STEP);
    assert_glass(" today");
    assert_shows("0123456789", "01234567");
}

static void clipping_shows_dashes_for_a_number_that_it_would_cut(void **state) {
    (void)state;
    stage_open(DIGITS(4), LCD(7));
    show("t 123\nTemp 123", .overflow = OVERFLOW_CLIP);
    assert_glass("t --|Temp --");
    show("AbC-5\nTemp 12.5", .overflow = OVERFLOW_CLIP);
    assert_glass("AbC-|Temp --");
    show("1234C\n0123456789", .overflow = OVERFLOW_CLIP);
    assert_glass("1234|0123456");
    show("12:34:56\nat 1.5e-3", .overflow = OVERFLOW_CLIP);
    assert_glass("----|at ----");
}

static void wrapping_keeps_a_number_whole(void **state) {
    (void)state;
    stage_open(DIGITS(4), DIGITS(4));
    show("Ab-123", .overflow = OVERFLOW_WRAP);
    assert_glass("  Ab|-123");
    show("12345C", .overflow = OVERFLOW_WRAP);
    assert_glass("----|   C");
}

/* Each number on the glass must be `number`, to the last digit that it shows. */
static unsigned assert_no_other_number(double number) {
    unsigned found = 0;
    for (const char *at = stage_glass(); *at;) {
        if (!strchr("0123456789", at[*at == '-']) || !at[*at == '-']) {
            at++;
            continue;
        }
        char *end;
        double shown = strtod(at, &end);
        const char *point = memchr(at, '.', end - at);
        double half_unit = 0.5 * pow(10, point ? (double)(point + 1 - end) : 0);
        if (fabs(shown - number) > half_unit + 1e-7 || (shown == 0 && *at == '-'))
            fail_msg("%f shows as \"%s\"", number, stage_glass());
        found++;
        at = end;
    }
    return found;
}

static struct line random_segment_line(uint64_t *seed) {
    unsigned width = 1 + random_below(seed, 9);
    const struct line lines[] = {DIGITS(width), STARS(width), STARS_WITHOUT_POINTS(width),
                                 MATRIX(6 * width)};
    return lines[random_below(seed, COUNT_OF(lines))];
}

static void show_in_some_way(uint64_t *seed, const char *numeral) {
    static char *const affixes[] = {"", "", "t", "t ", " C", "°C", "Ab cd", "€"};
    char *prefix = affixes[random_below(seed, COUNT_OF(affixes))];
    char *suffix = affixes[random_below(seed, COUNT_OF(affixes))];
    AUTO_FREE char *text = must_format("%s%s%s", prefix, numeral, suffix);
    enum overflow overflow = random_below(seed, OVERFLOW_CLIP + 1);
    struct item value = SINGLE(PART_VALUE, .number = strtod(numeral, NULL), .prefix = prefix,
                               .suffix = suffix, .decimals = (int)random_below(seed, 6) - 1);
    unsigned way = random_below(seed, 3);
    if (way == 0)
        show(text, .overflow = overflow);
    else
        show(.lines[0] = way == 1 ? value : (struct item)TEXT(text), .overflow = overflow);
}

static void no_frame_at_rest_shows_a_different_number(void **state) {
    (void)state;
    uint64_t seed = 1;
    unsigned found = 0;
    for (unsigned round = 0; round < 3000; round++) {
        stage_open(random_segment_line(&seed), random_segment_line(&seed));
        char numeral[32];
        int decimals = (int)random_below(&seed, 5);
        double digits = 1 + random_below(&seed, (uint32_t)pow(10, 1 + random_below(&seed, 7)));
        snprintf(numeral, sizeof numeral, "%s%.*f", random_below(&seed, 2) ? "-" : "", decimals,
                 digits / pow(10, decimals));
        show_in_some_way(&seed, numeral);
        found += assert_no_other_number(strtod(numeral, NULL));
        for (unsigned step = 0; step < 20 && stage.rendering.next != NEVER; step++) {
            stage_step();
            if (stage.rendering.next - stage.now.monotonic > STEP)
                assert_no_other_number(strtod(numeral, NULL));
        }
    }
    assert_true(found > 1000); /* dashes everywhere would pass too */
}

static void a_number_gives_up_decimals_and_then_the_end_of_its_unit(void **state) {
    (void)state;
    static const struct {
        double number;
        char *suffix;
        const char *glass;
    } cases[] = {
        {-10.46, "°C", "-10°"},  {-10.46, " °C", "-10°"}, {21.46, " °C", "21°C"},
        {-9.46, "°C", "-9°C"},   {-100.4, "°C", "-100"},  {123.4, " kWh", "123k"},
        {12.34, "km/h", "12km"}, {12.34, "€", "  12"},
    };
    stage_open(DIGITS(4));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        show(.lines[0] = SINGLE(PART_VALUE, .number = cases[i].number, .decimals = -1,
                                .suffix = cases[i].suffix));
        assert_glass(cases[i].glass);
        bool has_unit = !code_is_digit(cases[i].glass[strlen(cases[i].glass) - 1]);
        assert_int_equal(stage.warnings.count, !has_unit);
        AUTO_FREE char *text = must_format("%g%s", cases[i].number, cases[i].suffix);
        assert_shows(text, cases[i].glass);
        assert_still();
    }
    show(.lines[0] = SINGLE(PART_VALUE, .number = 7, .suffix = "/100"));
    assert_glass("   7");
    assert_warned("not for its unit");
}

static void words_after_a_number_are_never_given_up(void **state) {
    (void)state;
    static char *const texts[] = {"20 Dec", "12 eggs", "12345W", "1.2.3.4.5"};
    stage_open(DIGITS(4));
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        show(.text = texts[i]);
        assert_true(stage.rendering.next != NEVER);
    }
    show("-10.46°C", .overflow = OVERFLOW_SCROLL);
    assert_true(stage.rendering.next != NEVER);
    stage_open(DIGITS(4), DIGITS(4));
    assert_shows("1234 rpm", "1234| rpm");
}

static void an_unknown_reading_keeps_what_fits_of_its_label(void **state) {
    (void)state;
    stage_open(LCD(8), DIGITS(4), LCD(8), BAR(2, 4));
    struct item value = SINGLE(PART_VALUE, .unknown = true, .prefix = "in ", .suffix = " W");
    struct item bar = SINGLE(PART_BAR, .unknown = true);
    show(.lines = {value, value, bar, bar});
    assert_glass("in -- W|  --|--|");
}

static void the_locale_says_whether_a_comma_groups_thousands(void **state) {
    (void)state;
    static const struct {
        const char *locale;
        char *text;
        const char *glass, *warning;
    } cases[] = {
        {NULL, "12,345", "12.35", "locale"},
        {NULL, "1,234", "1.234", "locale"},
        {NULL, "1,234W", "1.23W", "locale"},
        {NULL, "12,34", "12.34", NULL},
        {NULL, "0,1234", "0.123", NULL},
        {NULL, "0,123", "0.123", NULL},
        {NULL, "12.345", "12.35", NULL},
        {NULL, "1,234.5", "1235", NULL},
        {NULL, "1.234,5", "1235", NULL},
        {"en_US", "12,345", "----", "dashes"},
        {"en_US", "1,234", "1234", NULL},
        {"en_US", "-1,234", "----", "dashes"},
        {"en_US", "2,3456", "2.346", NULL},
        {"en_IN", "1,23,456", "----", "dashes"},
        {"de_DE", "12,345", "12.35", NULL},
        {"de_DE", "1,234", "1.234", NULL},
        {"de_DE", "21.437", "21.44", "a point before three digits"},
    };
    stage_open(DIGITS(4));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        user_locale_set(cases[i].locale);
        assert_shows(cases[i].text, cases[i].glass);
        assert_int_equal(stage.warnings.count, cases[i].warning != NULL);
        if (cases[i].warning)
            assert_warned(cases[i].warning);
    }
    user_locale_set(NULL);
}

static void a_value_has_the_locales_decimal_mark_and_text_stays_as_typed(void **state) {
    (void)state;
    stage_open(LCD(16), LCD(16));
    assert_shows("12,345 1,234.5", "12,345 1,234.5|");
    assert_int_equal(stage.warnings.count, 0);
    user_locale_set("de_DE");
    show(.lines = {SINGLE(PART_VALUE, .number = 1234.567, .decimals = -1), TEXT("21.5")});
    assert_glass("1234,567|21.5");
    user_locale_set(NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_value_gives_up_decimals_and_then_shows_dashes),
        cmocka_unit_test(prefix_and_suffix_count_towards_the_width),
        cmocka_unit_test(a_bare_number_on_digits_is_fitted_unless_it_is_to_scroll),
        cmocka_unit_test(scrolling_digits_never_rest_on_part_of_a_number),
        cmocka_unit_test(nor_does_a_scrolling_lcd_unless_it_is_a_code),
        cmocka_unit_test(clipping_shows_dashes_for_a_number_that_it_would_cut),
        cmocka_unit_test(wrapping_keeps_a_number_whole),
        cmocka_unit_test(no_frame_at_rest_shows_a_different_number),
        cmocka_unit_test(a_number_gives_up_decimals_and_then_the_end_of_its_unit),
        cmocka_unit_test(words_after_a_number_are_never_given_up),
        cmocka_unit_test(an_unknown_reading_keeps_what_fits_of_its_label),
        cmocka_unit_test(the_locale_says_whether_a_comma_groups_thousands),
        cmocka_unit_test(a_value_has_the_locales_decimal_mark_and_text_stays_as_typed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
