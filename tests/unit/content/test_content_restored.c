/* Long screens from stored state are laid out when they are shown. */
#include "tests/unit/content/stage.h"

static bool asked[UINT8_MAX + 1];

static enum glyph_support note_glyph(const void *state, const struct line *line, uint32_t code) {
    asked[(uint8_t)code] = true;
    return stage_glyph(state, line, code);
}

static void open_and_watch(void) {
    static const struct protocol protocol = {.name = "watched", .glyph = note_glyph};
    stage_open(LCD(4));
    stage.device.protocol = &protocol;
    memset(asked, 0, sizeof asked);
}

static void restore(char *name, char letter) {
    char text[MAX_TEXT + 1] = "";
    memset(text, letter, MAX_TEXT);
    show_screen(.name = name, .restored = true, .slide = {.text = text, .overflow = OVERFLOW_CLIP});
}

static void one_that_waits_is_not_laid_out(void **state) {
    (void)state;
    open_and_watch();
    restore("first", 'a');
    restore("second", 'b');
    restore("third", 'c');
    assert_glass("aaaa");
    assert_false(asked['b'] || asked['c']);
    assert_step(5 * SECOND, "bbbb");
    assert_true(asked['b']);
    assert_false(asked['c']);
}

static void one_that_turns_out_blank_has_no_turn(void **state) {
    (void)state;
    open_and_watch();
    restore("first", ' ');
    assert_still();
    restore("second", 'a');
    restore("third", ' ');
    restore("fourth", 'b');
    assert_glass("aaaa");
    assert_step(5 * SECOND, "bbbb");
    assert_step(5 * SECOND, "aaaa");
}

static void show_still_tells_that_one_is_blank(void **state) {
    (void)state;
    open_and_watch();
    restore("first", 'a');
    restore("second", ' ');
    assert_true(stage_try(
        (struct content_change){.show = SHOW_NAMED, .show_name = must_copy_text("second")}));
    assert_warned("is blank");
    assert_still();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_that_waits_is_not_laid_out),
        cmocka_unit_test(one_that_turns_out_blank_has_no_turn),
        cmocka_unit_test(show_still_tells_that_one_is_blank),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
