#include <locale.h>
#include <uninorm.h>

#include "daemon/content/text/characters.h"
#include "daemon/content/text/transliterate.h"
#include "tests/unit/content/stage.h"

static void what_a_line_lacks_gets_its_nearest_spelling(void **state) {
    (void)state;
    static const struct {
        char *text;
        const char *glass;
    } cases[] = {
        {"Küche Straße", "Kuche Strasse"},
        {"5 €", "5 EUR"},
        {"“a” ‘b’ „c“ – — …", "\"a\" 'b' \"c\" - - ..."},
        {"21.5°C 70℉", "21.5C 70F"},
        {"Łódź Ærø Việt", "Lodz AEro Viet"},
        {"Привет", "Privet"},
        {"½ 12 µg/m³ 4 kΩ", "1/2 12 ug/m3 4 kOhm"},
        {"−5 １２", "-5 12"},
        {"🇩🇪", "DE"},
    };
    stage_open(LCD(40));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_shows(cases[i].text, cases[i].glass);
        assert_int_equal(stage.warnings.count, 0);
    }
    assert_ptr_equal(uselocale(NULL), LC_GLOBAL_LOCALE);
}

static void a_spelling_never_makes_a_new_number(void **state) {
    (void)state;
    stage_open(LCD(40));
    assert_shows("1½ 10² 48°51", "1 1/2 10^2 48 51");
}

static void decomposed_text_equals_composed_text(void **state) {
    (void)state;
    stage_open(LCD(20));
    assert_shows("Ku\u0308che =\u0338", "Kuche !=");
    stage.has = "üêй";
    assert_shows("Ku\u0308che и\u0306", "Küche й");
    assert_shows("e\u0302\u0301 e\u0323\u0302 ế ệ", "e e e e");
    assert_shows("\u0308q\u0308", "q");
}

static uint32_t one_character(const uint32_t *codes, size_t count) {
    AUTO_BUFFER text = {0};
    for (size_t i = 0; i < count; i++)
        buffer_add_code(&text, codes[i]);
    struct characters decoded = characters_decode(buffer_text(&text));
    AUTO_FREE uint32_t *result = decoded.codes;
    assert_true(decoded.count <= 1);
    return decoded.count ? result[0] : 0;
}

static void accents_join_and_split(void **state) {
    (void)state;
    struct spelling spelling;
    assert_int_equal(one_character(U"r\u030C", 2), u'ř');
    assert_int_equal(one_character(U"q\u030C", 2), 'q');
    assert_false(transliterate('r', &spelling));
    for (uint32_t code = 0; code <= UINT16_MAX; code++) {
        uint32_t parts[UC_DECOMPOSITION_MAX_LENGTH];
        if (uc_canonical_decomposition(code, parts) == 2 &&
            uc_composition(parts[0], parts[1]) == code)
            assert_int_equal(one_character(parts, 2), one_character(&code, 1));
    }
}

static void every_script_is_composed_and_loses_the_marks_that_a_line_lacks(void **state) {
    (void)state;
    stage_open(LCD(20));
    stage.has = "ệが한שἀｶﾞ¥";
    assert_shows("e\u0323\u0302 か\u3099 \u1112\u1161\u11AB α\u0313", "ệ が 한 ἀ");
    assert_shows("ש\u05B8 ｶﾞ ￥5\u1680x", "ש ｶﾞ ¥5 x");
    assert_shows("ᾶ ӣ ὠ Ὠ", "a i o O");
    assert_shows("कि ↔\u200D↔ 日\u200D本", "? <-> ??");
}

static void a_stroke_is_never_dropped_from_a_sign(void **state) {
    (void)state;
    stage_open(LCD(20));
    stage.has = "∈";
    assert_shows("∈\u0338 ∉ ≠\u0301", "? ? !=");
}

static void a_letter_without_a_spelling_shows_in_its_other_case(void **state) {
    (void)state;
    stage_open(LCD(20));
    stage.has = "ԱբΩ";
    assert_shows("աԲ ω", "Աբ o");
}

static void invisible_characters_take_no_cell(void **state) {
    (void)state;
    stage_open(LCD(20), LCD(20));
    assert_shows("\uFEFFa\u200Bb\u00ADc\uFE0F\td\u00A0e\r\nf\n", "abc d e|f");
    assert_shows("a\rb", "a|b");
    assert_shows("1\uFE0F\u20E3\u2028x", "1|x");
    assert_int_equal(stage.warnings.count, 0);
}

static void an_emoji_sequence_is_one_missing_character(void **state) {
    (void)state;
    stage_open(LCD(20));
    assert_shows("a👨\u200D👩\u200D👧b👍🏽c", "abc");
    assert_warned("text: the display cannot show \"👨\" (U+1F468), \"👍\" (U+1F44D)");
    assert_shows("日本語の文字列", "???????");
    assert_warned("(U+6587) and more");
}

static void control_characters_never_reach_a_cell(void **state) {
    (void)state;
    stage_open(LCD(20));
    stage.has = "\x1B\x7F";
    assert_shows("a\x1B[2J\x7F\xC2\x80", "a?[2J??");
    assert_warned("the control character U+001B");
}

static void ascii_that_the_device_lacks_is_replaced_too(void **state) {
    (void)state;
    stage_open(LCD(20));
    stage.lacks = "\\~ab";
    assert_shows("a\\ä≈", "A?A?");
    assert_warned("\"\\\" (U+005C)");
    stage.lacks = "?\\";
    assert_shows("a\\b", "a b");
}

static void a_warning_is_about_the_lines_that_were_sent(void **state) {
    (void)state;
    stage_open(LCD(8), LCD(8));
    show(.lines[1] = TEXT("☃"));
    assert_warned("line2: ");
    show(.lines[0] = TEXT("fine"));
    assert_int_equal(stage.warnings.count, 0);
}

static void custom_glyphs_are_rationed_and_bars_come_first(void **state) {
    (void)state;
    stage_open(LCD(10), LCD(10));
    stage.device.capabilities.custom_glyphs = 3;
    stage.has = "é";
    assert_shows("äöäüéß°\nüñ", "äöäüéss|ün");
    show(.lines[1] = SINGLE(PART_BAR, .number = 24));
    assert_glass("äoäuéss|██▍");
}

static void the_layout_follows_the_device_when_told(void **state) {
    (void)state;
    stage_open(LCD(8));
    assert_shows("21°", "21");
    stage.has = "°";
    content_relayout(stage.content);
    stage_render();
    assert_glass("21°");
}

static void points_join_the_cell_before_them(void **state) {
    (void)state;
    stage_open(DIGITS(4));
    assert_shows("-12.5", "-12.5");
    assert_shows("1,5", "  1.5");
    assert_shows("12:34", "12.34");
    assert_shows(".5", "   .5");
    assert_shows("1..2", " 1. .2");
    assert_shows("8.8.8.8.", "8.8.8.8.");
    assert_shows("21°C", "21°C");
    assert_int_equal(stage.frame.cells[0].pattern, 0x6D);
    assert_still();
}

static void without_points_a_point_takes_a_cell(void **state) {
    (void)state;
    stage_open(STARS_WITHOUT_POINTS(4));
    assert_shows("1.5°", "1.5");
    assert_int_equal(stage.frame.cells[1].glyph, '.');
    stage_open({.kind = LINE_7SEG, .columns = 4});
    assert_shows("1.5", " 1_5");
    assert_shows("12:34", "1234");
}

static void seven_segments_show_words_and_leave_a_blank_for_the_rest(void **state) {
    (void)state;
    stage_open(DIGITS(6));
    assert_shows("Wärme", " Warme");
    assert_shows("45%", "   45");
    assert_warned("\"%\"");
}

static void a_number_does_not_show_without_its_sign(void **state) {
    (void)state;
    stage_open(DIGITS(6));
    stage.lacks = "-";
    assert_shows("A -5.2", " A");
    assert_warned("\"-\"");
    assert_shows("+5.2", "    5.2");
}

static void a_matrix_has_a_cell_for_each_column_of_dots(void **state) {
    (void)state;
    stage_open(MATRIX(11));
    assert_shows("FL", "FL");
    static const uint8_t columns[] = {0x7F, 9, 9, 9, 1, 0, 0x7F, 0x40, 0x40, 0x40, 0x40};
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        assert_int_equal(stage.frame.cells[i].pattern, columns[i]);
        assert_int_equal(stage.frame.cells[i].glyph, i == 0 ? 'F' : i == 6 ? 'L' : 0);
    }
    assert_still();
}

static void blank_columns_of_a_matrix_read_as_the_spaces_that_fit_in_them(void **state) {
    (void)state;
    stage_open(MATRIX(35));
    assert_shows("F  L", "F  L");
    show(.text = "F L", .align = ALIGN_RIGHT);
    assert_glass("   F L");
    show(.text = "F L", .align = ALIGN_CENTER);
    assert_glass(" F L");
}

static void an_emoji_is_left_out_with_its_space(void **state) {
    (void)state;
    static char *const cases[][2] = {
        {"🌡️ 21.5°C 🦆 40%", "21.5C 40%|"},
        {"a 🦆\n🦆 b", "a|b"},
        {"🦆🦆 a 🦆 🦆 b", "a b|"},
        {"a🦆 b 🦆c", "a b c|"},
        {"1🦆2 -🦆5", "1 2 - 5|"},
        {"🦆", "|"},
        {"twelve chars  🦆  more", "twelve chars|more"},
    };
    stage_open(LCD(12), LCD(12));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_shows(cases[i][0], cases[i][1]);
        assert_warned("\"🦆\" (U+1F986)");
    }
    show("OK 🦆", .align = ALIGN_RIGHT);
    assert_glass("          OK|");
    assert_shows("✅ ➖5 ©", "OK -5 (C)|");
    stage_open(DIGITS(4));
    assert_shows("🦆 21.456 🦆", "21.46");
    assert_warned("🦆");
}

/* A zero-width space sends the text through the library. */
static void the_shortcut_for_common_characters_agrees_with_the_library(void **state) {
    (void)state;
    for (uint32_t code = ' '; code <= u'€'; code++) {
        AUTO_BUFFER text = {0};
        buffer_add_code(&text, code);
        struct characters quick = characters_decode(text.data);
        AUTO_FREE char *marked = must_format("\u200B%s", text.data);
        struct characters full = characters_decode(marked);
        assert_int_equal(quick.count, full.count);
        assert_memory_equal(quick.codes, full.codes, full.count * sizeof *full.codes);
        free(quick.codes);
        free(full.codes);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_a_line_lacks_gets_its_nearest_spelling),
        cmocka_unit_test(a_spelling_never_makes_a_new_number),
        cmocka_unit_test(decomposed_text_equals_composed_text),
        cmocka_unit_test(accents_join_and_split),
        cmocka_unit_test(every_script_is_composed_and_loses_the_marks_that_a_line_lacks),
        cmocka_unit_test(a_stroke_is_never_dropped_from_a_sign),
        cmocka_unit_test(a_letter_without_a_spelling_shows_in_its_other_case),
        cmocka_unit_test(invisible_characters_take_no_cell),
        cmocka_unit_test(an_emoji_sequence_is_one_missing_character),
        cmocka_unit_test(control_characters_never_reach_a_cell),
        cmocka_unit_test(ascii_that_the_device_lacks_is_replaced_too),
        cmocka_unit_test(a_warning_is_about_the_lines_that_were_sent),
        cmocka_unit_test(custom_glyphs_are_rationed_and_bars_come_first),
        cmocka_unit_test(the_layout_follows_the_device_when_told),
        cmocka_unit_test(points_join_the_cell_before_them),
        cmocka_unit_test(without_points_a_point_takes_a_cell),
        cmocka_unit_test(seven_segments_show_words_and_leave_a_blank_for_the_rest),
        cmocka_unit_test(a_number_does_not_show_without_its_sign),
        cmocka_unit_test(a_matrix_has_a_cell_for_each_column_of_dots),
        cmocka_unit_test(blank_columns_of_a_matrix_read_as_the_spaces_that_fit_in_them),
        cmocka_unit_test(an_emoji_is_left_out_with_its_space),
        cmocka_unit_test(the_shortcut_for_common_characters_agrees_with_the_library),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
