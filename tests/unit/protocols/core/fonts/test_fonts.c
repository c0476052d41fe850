#include <uchar.h>
#include <uninorm.h>

#include "protocols/core/fonts/dot_font.h"
#include "protocols/core/fonts/fourteen_segment.h"
#include "protocols/core/fonts/icons.h"
#include "protocols/core/fonts/large_signs.h"
#include "protocols/core/fonts/seven_segment.h"
#include "tests/support/check.h"

static void digits_have_the_usual_segments_and_win_over_letters(void **state) {
    (void)state;
    static const uint8_t digits[] = {0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x70, 0x7F, 0x7B};
    for (unsigned digit = 0; digit < COUNT_OF(digits); digit++) {
        assert_int_equal(seven_segment_pattern('0' + digit), digits[digit]);
        assert_int_equal(seven_segment_glyph(digits[digit]), '0' + digit);
    }
    assert_int_equal(seven_segment_glyph(seven_segment_pattern('S')), '5');
    assert_int_equal(seven_segment_glyph(SEGMENT_G | SEGMENT_POINT), '-');
    assert_int_equal(seven_segment_glyph(SEGMENT_B | SEGMENT_D), 0);
}

static void every_letter_has_segments_and_other_signs_do_not(void **state) {
    (void)state;
    for (unsigned i = 0; i < 26; i++) {
        assert_in_range(seven_segment_pattern('A' + i), 1, 0x7F);
        assert_in_range(seven_segment_pattern('a' + i), 1, 0x7F);
    }
    for (const char16_t *code = u"%+#.ü\n"; *code; code++)
        assert_int_equal(seven_segment_pattern(*code), -1);
    assert_int_equal(seven_segment_pattern(0), -1);
}

static void dots_are_columns_from_the_left_with_bit_0_at_the_top(void **state) {
    (void)state;
    uint8_t columns[DOT_FONT_WIDTH];
    assert_true(dot_font_columns('F', columns));
    assert_memory_equal(columns, "\x7F\x09\x09\x09\x01", DOT_FONT_WIDTH);
    assert_true(dot_font_columns(u'ü', columns));
    assert_memory_equal(columns, "\x3C\x41\x40\x41\x7C", DOT_FONT_WIDTH);
    assert_true(dot_font_columns(dot_font_bar_glyphs[1], columns));
    assert_memory_equal(columns, "\xFF\xFF\0\0\0", DOT_FONT_WIDTH);
}

static void the_dot_font_covers_its_alphabets(void **state) {
    (void)state;
    uint8_t columns[DOT_FONT_WIDTH];
    for (uint32_t code = 0; code <= 0xFF; code++)
        if ((code >= ' ' && code <= '~') || (code >= u'À' && code != u'×' && code != u'÷'))
            assert_true(dot_font_columns(code, columns));
    for (const char16_t *code = u"°€ąćęłńóśźżčďěňřšťůžĺľŕőűđășțğıİĄŁŻČŘŐȘ"; *code; code++)
        assert_true(dot_font_columns(*code, columns));
    assert_false(dot_font_columns(u'ש', columns));
    assert_false(dot_font_columns(0x10041, columns));
}

static void no_two_dot_glyphs_are_alike_and_only_bars_use_the_eighth_row(void **state) {
    (void)state;
    for (uint32_t code = 0; code < 0x2600; code++) {
        uint8_t columns[DOT_FONT_WIDTH];
        if (!dot_font_columns(code, columns))
            continue;
        assert_int_equal(dot_font_glyph(columns), code);
        assert_int_equal(columns[0] >> 7, code >= u'█');
    }
    assert_int_equal(dot_font_glyph((const uint8_t[]){1, 2, 3, 4, 5}), 0);
}

static void letters_with_the_same_mark_above_share_their_top_rows(void **state) {
    (void)state;
    for (uint32_t code = u'À'; code < 0x250; code++) {
        uint32_t parts[UC_DECOMPOSITION_MAX_LENGTH];
        uint8_t letter[DOT_FONT_WIDTH], model[DOT_FONT_WIDTH];
        bool caron_beside = code == u'ď' || code == u'ť' || code == u'Ľ' || code == u'ľ';
        if (caron_beside || !dot_font_columns(code, letter) ||
            uc_canonical_decomposition(code, parts) != 2 || parts[1] > 0x030C)
            continue;
        assert_true(dot_font_columns(uc_composition('U', parts[1]), model) ||
                    dot_font_columns(uc_composition('E', parts[1]), model));
        for (size_t x = 0; x < DOT_FONT_WIDTH; x++)
            assert_int_equal(letter[x] & 3, model[x] & 3);
    }
}

static void icons_and_pieces_look_like_nothing_else(void **state) {
    (void)state;
    uint8_t columns[DOT_FONT_WIDTH];
    size_t count = 0;
    for (uint32_t glyph = FIRST_ICON_GLYPH; glyph <= LAST_OWN_GLYPH; glyph++) {
        assert_int_equal(dot_font_columns(glyph, columns), dot_font_character(glyph) != 0);
        if (dot_font_character(glyph))
            assert_int_equal(dot_font_glyph(columns), glyph);
        count += icon_of_glyph(glyph) != NULL;
    }
    assert_int_equal(count, icon_count);
}

static void each_icon_has_its_own_name_signs_and_large_drawing(void **state) {
    (void)state;
    uint16_t columns[LARGE_ICON_SIDE], others[LARGE_ICON_SIDE];
    for (const struct icon *icon = icons; icon < icons + icon_count; icon++) {
        assert_ptr_equal(icon_named(icon->name), icon);
        for (const char32_t *sign = icon->signs; *sign; sign++)
            assert_ptr_equal(icon_of_sign(*sign), icon);
        icon_large_columns(icon, columns);
        for (const struct icon *other = icons; other < icon; other++) {
            icon_large_columns(other, others);
            assert_memory_not_equal(columns, others, sizeof columns);
        }
    }
    icon_large_columns(icon_named("arrow_up"), columns);
    assert_memory_equal(columns, ((uint16_t[]){0, 16, 24, 28, 0x7FE, 0x7FF}), 6 * sizeof *columns);
}

static void no_two_large_signs_are_alike(void **state) {
    (void)state;
    for (unsigned size = 2; size <= 4; size++) {
        uint16_t drawn[16][4 * 3] = {{0}};
        for (size_t i = 0; large_signs[i]; i++) {
            for (unsigned at = 0; at < size * large_sign_width(large_signs[i]); at++)
                drawn[i][at] = large_sign_glyph(large_signs[i], size, at % size, at / size);
            for (size_t other = 0; other < i; other++)
                assert_memory_not_equal(drawn[i], drawn[other], sizeof drawn[i]);
        }
    }
}

static void fourteen_segments_draw_capitals_digits_and_signs_each_its_own_way(void **state) {
    (void)state;
    for (uint32_t code = ' '; code <= '~'; code++) {
        int pattern = fourteen_segment_pattern(code);
        if ((code >= 'a' && code <= 'z') || strchr(".,:", (int)code))
            assert_int_equal(pattern, -1);
        else
            assert_int_equal(fourteen_segment_glyph(pattern), code);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(digits_have_the_usual_segments_and_win_over_letters),
        cmocka_unit_test(every_letter_has_segments_and_other_signs_do_not),
        cmocka_unit_test(dots_are_columns_from_the_left_with_bit_0_at_the_top),
        cmocka_unit_test(fourteen_segments_draw_capitals_digits_and_signs_each_its_own_way),
        cmocka_unit_test(the_dot_font_covers_its_alphabets),
        cmocka_unit_test(no_two_dot_glyphs_are_alike_and_only_bars_use_the_eighth_row),
        cmocka_unit_test(letters_with_the_same_mark_above_share_their_top_rows),
        cmocka_unit_test(icons_and_pieces_look_like_nothing_else),
        cmocka_unit_test(each_icon_has_its_own_name_signs_and_large_drawing),
        cmocka_unit_test(no_two_large_signs_are_alike),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
