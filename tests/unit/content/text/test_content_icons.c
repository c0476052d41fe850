#include "tests/unit/content/layout/parts.h"

#include "daemon/base/encoding.h"

static void open_lcd(unsigned custom_glyphs) {
    stage_open(LCD(20), LCD(20), LCD(20), LCD(20));
    stage.device.capabilities.custom_glyphs = custom_glyphs;
}

static void every_sign_draws_its_icon_on_dots(void **state) {
    (void)state;
    stage_open(LCD(4), MATRIX(5));
    stage.device.capabilities.custom_glyphs = 1;
    for (const struct icon *icon = icons; icon < icons + icon_count; icon++) {
        uint8_t columns[DOT_FONT_WIDTH];
        icon_columns(icon, columns);
        for (const char32_t *sign = icon->signs; *sign; sign++) {
            AUTO_BUFFER text = {0};
            buffer_add_code(&text, *sign);
            buffer_add_text(&text, "\uFE0F");
            show(.lines = {SINGLE(PART_ICON, .icon = icon), TEXT(text.data)});
            assert_int_equal(stage.warnings.count, 0);
            assert_int_equal(stage.frame.cells[0].glyph, icon_glyph(icon));
            for (size_t x = 0; x < DOT_FONT_WIDTH; x++)
                assert_int_equal(stage.frame.cells[4 + x].pattern, columns[x]);
        }
    }
}

static void an_icon_reads_as_its_first_sign(void **state) {
    (void)state;
    open_lcd(8);
    assert_shows("🌡️ 21 ✅ ❤️", "🌡 21 ✓ ♥|||");
}

static void the_rom_saves_a_custom_glyph(void **state) {
    (void)state;
    open_lcd(1);
    stage.has = "→♬";
    assert_parts("→♬🔔|||", ICON("arrow_right"), WORDS("🎵"), ICON("bell"));
}

static void a_line_that_cannot_draw_one_leaves_it_out(void **state) {
    (void)state;
    stage_open(LCD(8), DIGITS(4), STARS(8));
    show(.lines = {PARTS(ICON("check"), WORDS(" Done")), PARTS(ICON("sun"), WORDS(" 2145")),
                   PARTS(VALUE(1, ""), ICON("bolt"), VALUE(2, ""))});
    assert_glass("Done|2145|1 2");
    assert_warned("line1: the display cannot show \"✓\"");
    assert_shows("✓ ⏻ on", "OK on||");
}

static void custom_glyphs_go_to_bars_large_digits_words_icons_and_accents(void **state) {
    (void)state;
    static const char *const by_glyphs[] = {
        [2] = "e da|8||████▌",   [3] = "e да|8||████▌",  [4] = "e 🔔 да|8||████▌",
        [5] = "é 🔔 да|8||████▌", [6] = "e da|8||████▌",  [7] = "e да|8||████▌",
        [8] = "e 🔔 да|8||████▌", [9] = "é 🔔 да|8||████▌"};
    struct item large = TEXT("8");
    large.size = 2;
    for (unsigned count = 2; count < COUNT_OF(by_glyphs); count++) {
        open_lcd(count);
        show(.lines = {TEXT("é 🔔 да"), large, [3] = SINGLE(PART_BAR, .number = 23)});
        assert_glass(by_glyphs[count]);
        assert_int_equal(stage.frame.cells[20].glyph == '8', count < 6);
    }
}

static void no_icon_comes_or_goes_as_numbers_and_bars_move(void **state) {
    (void)state;
    open_lcd(8);
    for (unsigned step = 0; step <= 200; step++) {
        struct item large = SINGLE(PART_VALUE, .number = step / 2.0, .decimals = -1);
        large.size = 2;
        show(.lines = {TEXT("🔔🔒💧🔥"), large, [3] = SINGLE(PART_BAR, .number = step / 2.0)});
        assert_memory_equal(stage_glass(), "🔔🔒|", strlen("🔔🔒|"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_sign_draws_its_icon_on_dots),
        cmocka_unit_test(an_icon_reads_as_its_first_sign),
        cmocka_unit_test(the_rom_saves_a_custom_glyph),
        cmocka_unit_test(a_line_that_cannot_draw_one_leaves_it_out),
        cmocka_unit_test(custom_glyphs_go_to_bars_large_digits_words_icons_and_accents),
        cmocka_unit_test(no_icon_comes_or_goes_as_numbers_and_bars_move),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
