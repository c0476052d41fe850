/* The test pattern in dots. Its cells are seen on the emulators, in test_tester.c. */
#include "daemon/content/test_pattern.h"
#include "daemon/font/raster.h"
#include "tests/support/check.h"

static struct bitmap dots;

/* Two lines of three letters, in our own font. */
static void draw(enum test_stage stage) {
    static const struct protocol protocol;
    struct device device = {.protocol = &protocol,
                            .capabilities.pixels = {.width = 20, .height = 16, .font_size = 8}};
    struct frame frame;
    struct raster *raster = raster_new(&device.capabilities.pixels, NULL, &(struct problem){0});
    raster_add_lines(raster, &device.capabilities);
    test_pattern_draw(&device, (struct test_picture){.stage = stage}, &frame, &dots,
                      &(struct settings){0});
    assert_ptr_equal(frame.dots, &dots);
    raster_free(raster);
}

static const char *row(int y) {
    static char text[21];
    for (int x = 0; x < 20; x++)
        text[x] = bitmap_get(&dots, x, y) ? '#' : '.';
    return text;
}

static void test_each_line_has_its_number(void **state) {
    (void)state;
    draw(TEST_NUMBERS);
    assert_string_equal(row(6), "#####.#.....#####...");
    assert_string_equal(row(7), "....................");
    assert_string_equal(row(8), ".###......#..###....");
}

static void test_the_ends_are_a_border_with_a_marked_corner(void **state) {
    (void)state;
    draw(TEST_ENDS);
    assert_string_equal(row(0), "####################");
    assert_string_equal(row(7), "################...#");
    assert_string_equal(row(8), "#..................#");
    assert_string_equal(row(15), "####################");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_each_line_has_its_number),
        cmocka_unit_test(test_the_ends_are_a_border_with_a_marked_corner),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
