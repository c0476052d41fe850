/* What the character LCDs share: their ROMs, their user-defined characters and their steps. */
#include "daemon/base/buffer.h"
#include "protocols/common/lcd.h"
#include "tests/support/check.h"

enum { COLUMNS = 16, CELLS = 2 * COLUMNS };

static struct lcd lcd;
static struct frame frame;

static int start(void **state) {
    static struct capabilities capabilities;
    struct problem problem;
    struct lcd_shape shape = {charsets[CHARSET_A00], .columns = COLUMNS, .rows = 2, .move_cost = 4,
                              .clear_cost = 4};
    (void)state;
    capabilities = (struct capabilities){0};
    return !lcd_configure(&lcd, shape, &capabilities, &problem);
}

/* The steps to this text: "clear", "dSLOT" for a definition, "POSITION+LENGTH" for a write. */
static void assert_steps(const char16_t *text, const char *expected) {
    AUTO_BUFFER steps = {0};
    struct lcd_step step;
    frame_clear(&frame);
    for (size_t i = 0; text[i]; i++)
        frame.cells[i].glyph = text[i];
    lcd_begin(&lcd, &(struct job){.frame = &frame});
    while (lcd_next_step(&lcd, &step)) {
        buffer_printf(&steps, "%s", steps.length ? " " : "");
        if (step.kind == LCD_WRITE)
            buffer_printf(&steps, "%u+%zu", step.position, step.length);
        else if (step.kind == LCD_DEFINE)
            buffer_printf(&steps, "d%u", step.position);
        else
            buffer_printf(&steps, "clear");
    }
    lcd_confirm(&lcd);
    assert_string_equal(buffer_text(&steps), expected);
}

static void test_roms_have_their_glyphs_where_the_data_sheet_puts_them(void **state) {
    (void)state;
    static const struct {
        char16_t glyph;
        int a00, a02;
    } cases[] = {{u'A', 0x41, 0x41}, {u'\\', -1, 0x5C},  {u'~', -1, 0x7E},   {u'}', 0x7D, 0x7D},
                 {u'¥', 0x5C, 0xA5}, {u'→', 0x7E, 0x1A}, {u'°', 0xDF, 0xB0}, {u'ä', 0xE1, 0xE4},
                 {u'ö', 0xEF, 0xF6}, {u'ü', 0xF5, 0xFC}, {u'ß', 0xE2, 0xDF}, {u'É', -1, 0xC9},
                 {u'µ', 0xE4, 0xB5}, {u'π', 0xF7, 0x93}, {u'ｿ', 0xBF, -1},   {u'¿', -1, 0xBF},
                 {u'█', 0xFF, -1},   {u'ÿ', -1, 0xFF},   {u'\n', -1, -1},    {0, -1, -1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(charset_code(charsets[CHARSET_A00], cases[i].glyph), cases[i].a00);
        assert_int_equal(charset_code(charsets[CHARSET_A02], cases[i].glyph), cases[i].a02);
    }
}

static void test_every_glyph_reads_back_as_itself(void **state) {
    (void)state;
    uint8_t cgram[CHARSET_SLOTS * CHARSET_ROWS] = {0};
    for (uint32_t glyph = 1; glyph < 0x2800; glyph++) {
        for (size_t id = 0; charset_names[id]; id++) {
            int code = charset_code(charsets[id], glyph);
            if (code >= 0)
                assert_int_equal(charset_read(charsets[id], cgram, code), glyph);
        }
        if (charset_draw(glyph, cgram + 3 * CHARSET_ROWS))
            assert_int_equal(charset_read(charsets[CHARSET_A00], cgram, 3), glyph);
    }
}

static void test_a_bar_fills_from_the_left(void **state) {
    (void)state;
    uint8_t rows[CHARSET_ROWS];
    assert_true(charset_draw(u'▏', rows));
    assert_memory_equal(rows, "\x10\x10\x10\x10\x10\x10\x10\x10", CHARSET_ROWS);
}

static void test_only_what_the_rom_lacks_is_custom(void **state) {
    (void)state;
    assert_int_equal(lcd_glyph(&lcd, u'°'), GLYPH_NATIVE);
    assert_int_equal(lcd_glyph(&lcd, u'é'), GLYPH_CUSTOM);
    assert_int_equal(lcd_glyph(&lcd, u'\\'), GLYPH_CUSTOM);
    assert_int_equal(lcd_glyph(&lcd, u'▏'), GLYPH_CUSTOM);
    assert_int_equal(lcd_glyph(&lcd, u'水'), GLYPH_NONE);
    assert_int_equal(lcd_glyph(&lcd, 3), GLYPH_NONE);
}

static void test_the_cheapest_steps_are_chosen(void **state) {
    (void)state;
    assert_steps(u"abcdefghijklmnopqrst", "clear 0+20");
    assert_steps(u"abcdefghijklmnopqrst", "");
    assert_steps(u"aBcdeFghijklmnopqrsT", "1+5 19+1");
    assert_steps(u"a", "clear 0+1");
}

static void test_a_glyph_is_defined_once_and_kept_for_later(void **state) {
    (void)state;
    assert_steps(u"été", "clear d0 0+3");
    assert_steps(u"ètè", "d1 0+3");
    assert_steps(u"été", "0+3");
}

static void test_a_slot_on_the_glass_is_the_last_to_be_redefined(void **state) {
    (void)state;
    assert_steps(u"àáâãåèéê text", "clear d0 d1 d2 d3 d4 d5 d6 d7 0+13");
    assert_steps(u"àáâã èéê text", "4+1");
    assert_steps(u" áâã èéêëtext", "d4 0+1 8+1");
}

static void test_a_slot_is_redefined_in_place_when_none_is_free(void **state) {
    (void)state;
    assert_steps(u"àáâãåèéê", "clear d0 d1 d2 d3 d4 d5 d6 d7 0+8");
    assert_steps(u"àáìãåíéê", "d2 d5");
}

static void test_a_ninth_glyph_takes_no_slot_from_the_others(void **state) {
    (void)state;
    assert_steps(u"àáâãåèéêë", "clear d0 d1 d2 d3 d4 d5 d6 d7 0+9");
    assert_int_equal(lcd.shown.codes[8], '?');
}

static void test_steps_that_were_not_confirmed_are_planned_again(void **state) {
    (void)state;
    struct lcd_step step;
    assert_steps(u"abcdef", "clear 0+6");
    frame.cells[2].glyph = u'é';
    lcd_begin(&lcd, &(struct job){.frame = &frame});
    while (lcd_next_step(&lcd, &step))
        continue;
    assert_steps(u"abédef", "d0 2+1");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(test_roms_have_their_glyphs_where_the_data_sheet_puts_them, start),
        cmocka_unit_test_setup(test_every_glyph_reads_back_as_itself, start),
        cmocka_unit_test_setup(test_a_bar_fills_from_the_left, start),
        cmocka_unit_test_setup(test_only_what_the_rom_lacks_is_custom, start),
        cmocka_unit_test_setup(test_the_cheapest_steps_are_chosen, start),
        cmocka_unit_test_setup(test_a_glyph_is_defined_once_and_kept_for_later, start),
        cmocka_unit_test_setup(test_a_slot_on_the_glass_is_the_last_to_be_redefined, start),
        cmocka_unit_test_setup(test_a_slot_is_redefined_in_place_when_none_is_free, start),
        cmocka_unit_test_setup(test_a_ninth_glyph_takes_no_slot_from_the_others, start),
        cmocka_unit_test_setup(test_steps_that_were_not_confirmed_are_planned_again, start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
