#include <stdlib.h>

#include "protocols/core/emulation/emulator.h"
#include "tests/support/check.h"

static void test_rows_are_padded_and_start_at_bit_7(void **state) {
    (void)state;
    struct bitmap bitmap;
    bitmap_init(&bitmap, 10, 2);
    for (int x = -1; x < 20; x++)
        bitmap_set(&bitmap, x, 0, true);
    bitmap_set(&bitmap, 1, 0, false);
    bitmap_set(&bitmap, 9, 1, true);
    bitmap_set(&bitmap, 0, 2, true);
    assert_memory_equal(bitmap.bytes, "\xBF\xC0\x00\x40\x00", 5);
    assert_true(bitmap_get(&bitmap, 9, 1));
    assert_false(bitmap_get(&bitmap, -1, 0) || bitmap_get(&bitmap, 25, 0));
}

static void test_a_frame_without_dots_is_dark(void **state) {
    (void)state;
    struct capabilities capabilities = {0};
    struct glass glass = {0};
    struct frame blank, drawn;
    struct bitmap dots;
    struct problem problem;
    frame_clear(&blank);
    frame_clear(&drawn);
    bitmap_init(&dots, 128, 64);
    bitmap_init(&glass.dots, 128, 64);
    drawn.dots = &dots;
    assert_true(frame_equal(&capabilities, &blank, &drawn));
    bitmap_set(&dots, 127, 63, true);
    assert_false(frame_equal(&capabilities, &blank, &drawn));
    assert_true(glass_shows(&capabilities, &glass, &blank, &problem));
    assert_false(glass_shows(&capabilities, &glass, &drawn, &problem));
    assert_string_equal(problem.message, "the dot at 127, 63 is dark");
}

static void test_only_dots_that_are_kept_take_memory(void **state) {
    (void)state;
    struct bitmap dots, *store = NULL;
    assert_null(bitmap_keep(&store, NULL));
    assert_null(store);
    bitmap_init(&dots, 8, 8);
    bitmap_set(&dots, 3, 4, true);
    const struct bitmap *kept = bitmap_keep(&store, &dots);
    bitmap_set(&dots, 3, 4, false);
    assert_true(bitmap_get(kept, 3, 4));
    free(store);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_rows_are_padded_and_start_at_bit_7),
        cmocka_unit_test(test_a_frame_without_dots_is_dark),
        cmocka_unit_test(test_only_dots_that_are_kept_take_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
