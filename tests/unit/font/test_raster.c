/* The lines that each font gives each glass, and the fonts that give none. */
#include <stdio.h>
#include <unistd.h>

#include "tests/unit/content/layout/dots.h"

#define MINUTES (300 * SECOND)

static char path[] = "/tmp/displayd-font-XXXXXX";

static int make_file(void **state) {
    (void)state;
    return close(mkstemp(path));
}

static int remove_file(void **state) {
    (void)state;
    return unlink(path);
}

/* Under the same name, but never the file that was there. */
static void write_font(const void *bytes, size_t length) {
    unlink(path);
    FILE *file = fopen(path, "w");
    assert_int_equal(fwrite(bytes, 1, length, file), length);
    fclose(file);
}

/* Each letter is 2 dots by 5 in a cell of 3 by 6, but a point has no dots. */
static void write_bdf(const char *registry, const char *letters) {
    AUTO_BUFFER text = {0};
    buffer_printf(
        &text,
        "STARTFONT 2.1\nFONT tiny\nSIZE 6 72 72\nFONTBOUNDINGBOX 3 6 0 -1\n"
        "STARTPROPERTIES 5\nFAMILY_NAME \"Tiny\"\nCHARSET_REGISTRY \"%s\"\n"
        "CHARSET_ENCODING \"1\"\nFONT_ASCENT 5\nFONT_DESCENT 1\nENDPROPERTIES\nCHARS %zu\n",
        registry, strlen(letters));
    for (; *letters; letters++)
        buffer_printf(&text,
                      "STARTCHAR x\nENCODING %d\nSWIDTH 500 0\nDWIDTH 3 0\nBBX 2 5 0 0\nBITMAP\n"
                      "%sENDCHAR\n",
                      *letters, *letters == '.' ? "00\n00\n00\n00\n00\n" : "C0\n80\nC0\n40\nC0\n");
    buffer_add_text(&text, "ENDFONT\n");
    write_font(text.data, text.length);
}

#define assert_lines(count, letters, ...)                                                          \
    do {                                                                                           \
        stage_open_pixels(__VA_ARGS__);                                                            \
        assert_int_equal(stage.device.capabilities.line_count, count);                             \
        assert_int_equal(stage.device.capabilities.lines[0].columns, letters);                     \
    } while (0)

#define assert_no_lines(part, ...)                                                                 \
    assert_refused(stage_try_pixels((struct pixels){__VA_ARGS__}), PROBLEM_INVALID_COMMAND, part)

static void the_shift_costs_these_glasses_no_letter(void **state) {
    (void)state;
    for (usec_t shift = 0; shift <= MINUTES; shift += MINUTES) {
        assert_lines(5, 21, 128, 64, .shift = shift);
        assert_lines(2, 21, 128, 32, .shift = shift);
        assert_lines(4, 10, 64, 48, .shift = shift);
        assert_lines(2, 10, 64, 32, .shift = shift);
        assert_lines(3, 12, 72, 40, .shift = shift);
        assert_lines(8, 10, 64, 128, .shift = shift);
        assert_lines(8, 5, 32, 128, .shift = shift);
        assert_lines(8, 21, 128, 64, .font_size = 8, .shift = shift);
        assert_lines(4, 16, 128, 64, .font_size = 16, .shift = shift);
        assert_lines(4, 16, 128, .height = 64, UNIFONT, .shift = shift);
        assert_lines(1, 4, 128, 64, .font_size = 64, .shift = shift);
    }
}

static void a_bitmap_font_has_its_own_size_and_multiples_of_it(void **state) {
    (void)state;
    write_bdf("ISO10646", "-.0123456789?");
    assert_lines(2, 11, 32, .height = 12, path);
    assert_shows("12", "12|");
    assert_string_equal(stage_row(1, 6), "#..#..");
    assert_lines(1, 5, 32, .height = 12, path, 12);
    assert_shows("12", "12");
    assert_string_equal(stage_row(2, 12), "##....##....");
}

static void a_point_without_dots_hides_its_number(void **state) {
    (void)state;
    write_bdf("ISO8859", "-.0123456789?");
    stage_open_pixels(128, .height = 6, path);
    assert_shows("21.5", "  ?");
    assert_warned("cannot show");
}

static void tiny_letters_are_spaced_so_that_all_can_be_read(void **state) {
    (void)state;
    write_bdf("ISO10646", "0123456789");
    assert_lines(8, 32, 128, .height = 64, path);
    assert_shows("12345678901234567890123456789012", "12345678901234567890123456789012|||||||");
    assert_still();
}

static void a_font_that_cannot_serve_is_refused_with_its_reason(void **state) {
    (void)state;
    assert_no_lines("font: cannot read /nowhere.ttf: No such file", 128, .height = 64,
                    "/nowhere.ttf");
    assert_no_lines("the service cannot see /home", 128, .height = 64, "/home/nobody/a.ttf");
    assert_no_lines("font: /tmp is not a regular file", 128, .height = 64, "/tmp");
    assert_no_lines("font_size: Terminus has no size as small as 10; try 12", 128, .height = 64,
                    TERMINUS, 10);
    assert_no_lines("font_size: 5x7 has no size as small as 7; try 8", 128, .height = 64, NULL, 7);
    assert_no_lines("font_size: a line of 33 dots is higher than the glass", 128, .height = 32,
                    NULL, 33);
    assert_no_lines("font_size: a digit of Terminus takes 48 dots, but a line has 32", 32,
                    .height = 128, NULL, 96);
    write_font("", 0);
    assert_no_lines("is no font that FreeType reads", 128, .height = 64, path);
    write_font("\x1F\x8B and not what gzip writes", 27);
    assert_no_lines("is a damaged gzip file", 128, .height = 64, path);
    write_bdf("KOI8", "0123456789");
    assert_no_lines("has no Unicode letters", 128, .height = 64, path);
    write_bdf("ISO10646", "012345689");
    assert_no_lines("font: Tiny cannot draw the digits", 128, .height = 64, path);
}

static void displays_share_a_font_until_its_file_changes(void **state) {
    (void)state;
    write_bdf("ISO10646", "0123456789");
    stage_open_pixels(128, .height = 64, path);
    struct font *same = font_open(path, &stage.problem);
    assert_ptr_equal(same, stage.raster->typeface.font);
    write_bdf("ISO10646", "0123456789A");
    struct font *changed = font_open(path, &stage.problem);
    assert_true(changed && changed != same);
    font_close(changed);
    font_close(same);
    assert_shows("7", "7|||||||");
}

static void only_so_many_letters_are_kept(void **state) {
    (void)state;
    stage_open_pixels(128, .height = 64, UNIFONT);
    struct lettering *lettering = raster_lettering(stage.raster, 4);
    for (uint32_t code = u'一'; code < u'一' + 1000; code++)
        assert_false(lettering_glyph(lettering, code)->missing);
    assert_in_range(lettering->kept_bytes, 1, 130 * 1024);
}

static void a_giant_letter_is_never_drawn(void **state) {
    (void)state;
    struct font *font = font_open(DEJAVU, &stage.problem);
    struct ink ink;
    assert_true(font_draw(&(struct font_size){font, .index = WIDEST_GLYPH}, '0', &ink));
    assert_false(font_draw(&(struct font_size){font, .index = 2 * WIDEST_GLYPH}, '0', &ink));
    font_close(font);
}

static void a_damaged_font_is_refused_or_drawn(void **state) {
    (void)state;
    static const char *const fonts[] = {TERMINUS, DEJAVU};
    uint64_t seed = 15;
    unsigned drawn = 0;
    for (unsigned round = 0; round < 60; round++) {
        AUTO_BUFFER bytes = {0};
        assert_true(buffer_read_file(&bytes, fonts[round % 2], SIZE_MAX / 2));
        for (unsigned count = 0; count < 2000; count++)
            bytes.data[random_below(&seed, bytes.length)] = (char)random_below(&seed, 256);
        write_font(bytes.data, bytes.length);
        if (!stage_try_pixels((struct pixels){128, .height = 64, path}))
            continue;
        show(.text = "The quick brown fox, 21.5°C", .size = 1 + round % 4);
        drawn++;
    }
    assert_in_range(drawn, 1, 59);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_shift_costs_these_glasses_no_letter),
        cmocka_unit_test(a_bitmap_font_has_its_own_size_and_multiples_of_it),
        cmocka_unit_test(a_point_without_dots_hides_its_number),
        cmocka_unit_test(tiny_letters_are_spaced_so_that_all_can_be_read),
        cmocka_unit_test(a_font_that_cannot_serve_is_refused_with_its_reason),
        cmocka_unit_test(displays_share_a_font_until_its_file_changes),
        cmocka_unit_test(only_so_many_letters_are_kept),
        cmocka_unit_test(a_giant_letter_is_never_drawn),
        cmocka_unit_test(a_damaged_font_is_refused_or_drawn),
    };
    return cmocka_run_group_tests(tests, make_file, remove_file);
}
