#include "tests/unit/content/layout/parts.h"

#include "daemon/content/scroll.h"

static void open_lcd(unsigned width) {
    stage_open(LCD(width), LCD(width), LCD(width), LCD(width));
    stage.device.capabilities.custom_glyphs = 8;
    stage.has = "°█";
}

/* The cells as they look, and not as they read. */
static const char *looks(void) {
    struct frame read = stage.frame;
    for (size_t i = 0; i < MAX_CELLS; i++)
        stage.frame.cells[i].lookalike = 0;
    const char *glass = stage_glass();
    stage.frame = read;
    return glass;
}

static struct item sized(struct item item, uint8_t size) {
    item.size = size;
    return item;
}
#define LARGE(string, size) sized((struct item)TEXT(string), size)

static void digits_are_two_three_or_four_lines_high(void **state) {
    (void)state;
    open_lcd(16);
    show(.lines[0] = LARGE("12:34", 2));
    assert_string_equal(looks(), "▔█  〓〓█▪▔〓█ █▁█|▁█▁ █▁▁▪▁▁█   █||");
    show(.lines[0] = LARGE("-7.0°", 3));
    assert_string_equal(looks(), "   ▀▀█ █▀█▘|▀▀   █ █ █|     █▖█▄█|");
    show(.lines[0] = LARGE("89", 4));
    assert_string_equal(looks(), "█▀█ █▀█|█▄█ █▄█|█ █   █|█▄█ ▄▄█");
    assert_glass("89|||");
    assert_int_equal(stage.warnings.count, 0);
    assert_still();
}

static void a_large_line_covers_those_below_it(void **state) {
    (void)state;
    open_lcd(16);
    show(.text = "a\nb\nc\nd", .lines[1] = LARGE("1", 2));
    assert_glass("a|1||d");
    show(.lines[2] = TEXT("x"));
    assert_glass("a|1||d");
    assert_warned("line3: a large line above covers it");
    show(.lines[1] = {.kind = ITEM_UNCOVER});
    assert_glass("a|b|x|d");
}

static void a_screens_size_is_for_its_text_and_its_lines(void **state) {
    (void)state;
    open_lcd(16);
    show(.text = "1\n2\n3", .size = 2);
    assert_glass("1||2|");
    assert_step(3 * SECOND, "3|||");
    show(.text = "1", .size = 2, .lines = {[2] = LARGE("in", 1), [3] = LARGE("out", 1)});
    assert_glass("1||in|out");
    show(.lines[0] = TEXT("5"));
    assert_contains(looks(), "█〓〓|▁▁█|in");
    show(.text = "1", .size = 2, .lines[1] = LARGE("x", 1));
    assert_glass("|x|1|");
}

static void other_letters_keep_their_size(void **state) {
    (void)state;
    open_lcd(16);
    show(.lines[0] = LARGE("In: 7°C", 2));
    assert_string_equal(looks(), "In: ▔▔█▘C|      █||");
    assert_glass("In: 7°C|||");
    assert_warned("so the rest shows at size 1");
    show(.text = "Wi-Fi\nup", .size = 2);
    assert_string_equal(looks(), "Wi-Fi|up||");
    assert_warned("text: this display enlarges only digits and : . , - °, so it shows at size 1");
}

static void a_small_unit_is_worth_no_warning(void **state) {
    (void)state;
    static char *const texts[] = {"21.5°C", "-4 °F", "45%", "1.2 kWh", "12km/h", "$5", "--W"};
    open_lcd(16);
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        show(.text = texts[i], .size = 2);
        assert_int_equal(stage.warnings.count, 0);
    }
    show(.text = "", .size = 2,
         .lines[0] = PARTS(VALUE(7, "°C"), FILL(" "), VALUE(4, ""), WORDS("%")));
    assert_int_equal(stage.warnings.count, 0);
    show(.text = "7 Cats", .size = 2);
    assert_warned("so the rest shows at size 1");
}

static void a_size_that_cannot_be_had_says_why(void **state) {
    (void)state;
    open_lcd(16);
    show(.lines[2] = LARGE("1", 4));
    assert_warned("line3: there are too few lines for that size, so it shows at size 2");
    stage.device.capabilities.custom_glyphs = 2;
    show(.text = "1", .size = 4);
    assert_string_equal(looks(), "1|||");
    assert_warned("too few user-defined characters");
    stage_open(MATRIX(12), DIGITS(2));
    show(.text = "1\n2", .size = 2);
    assert_glass("1| 2");
    assert_warned("cannot enlarge");
}

static unsigned lines_in_use(void) {
    unsigned count = 0;
    for (const char *at = looks(); *at; at++)
        count += *at != '|' && (at[1] == '|' || !at[1]);
    return count;
}

static void auto_is_the_largest_that_loses_nothing(void **state) {
    (void)state;
    open_lcd(16);
    show(.text = "12:34", .size = SIZE_AUTO);
    assert_int_equal(lines_in_use(), 4);
    show(.text = "12:34 56:00", .size = SIZE_AUTO);
    assert_glass("12:34||56:00|");
    show(.text = "12:34:56", .size = SIZE_AUTO);
    assert_string_equal(looks(), "12:34:56|||");
    show(.text = "", .size = SIZE_AUTO, .lines[0] = SINGLE(PART_VALUE, 0, 1.2345, .decimals = -1));
    assert_string_equal(looks(), "1.2345|||");
    show(.lines = {TEXT("7"), [3] = TEXT("days")});
    assert_string_equal(looks(), "▀▀█|  █|  █|days");
    show(.text = "\n\nweeks", .lines[0] = LARGE("7", SIZE_AUTO));
    assert_string_equal(looks(), "▔▔█|  █|weeks|");
    assert_int_equal(stage.warnings.count, 0);
}

static void large_numbers_are_fitted_as_on_digits(void **state) {
    (void)state;
    open_lcd(12);
    show(.text = "21.456", .size = 2);
    assert_glass("21.5|||");
    show(.text = "12345", .size = 2);
    assert_glass("----|||");
    show(.text = "1:23.45", .size = 2, .overflow = OVERFLOW_CLIP);
    assert_glass("----|||");
}

static void all_lines_of_a_large_one_scroll_together(void **state) {
    (void)state;
    open_lcd(8);
    show(.text = "", .size = 2, .lines[0] = PARTS(WORDS("a label "), VALUE(4, "")));
    assert_string_equal(looks(), "a la █▁█|       █||");
    show(.text = "7 0 4", .size = 2, .overflow = OVERFLOW_SCROLL);
    assert_string_equal(looks(), "   ▔▔█|     █||");
    assert_int_equal(stage_step(), SCROLL_REST);
    assert_string_equal(looks(), "  ▔▔█  █|    █  █||");
}

static void a_bar_is_as_high_as_its_line(void **state) {
    (void)state;
    open_lcd(8);
    show(.size = 2, .lines[0] = PARTS(LEVEL(50), VALUE(7, "")));
    assert_string_equal(looks(), "██   ▔▔█|██     █||");
    assert_glass("██   7|||");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(digits_are_two_three_or_four_lines_high),
        cmocka_unit_test(a_large_line_covers_those_below_it),
        cmocka_unit_test(a_screens_size_is_for_its_text_and_its_lines),
        cmocka_unit_test(other_letters_keep_their_size),
        cmocka_unit_test(a_small_unit_is_worth_no_warning),
        cmocka_unit_test(a_size_that_cannot_be_had_says_why),
        cmocka_unit_test(auto_is_the_largest_that_loses_nothing),
        cmocka_unit_test(large_numbers_are_fitted_as_on_digits),
        cmocka_unit_test(all_lines_of_a_large_one_scroll_together),
        cmocka_unit_test(a_bar_is_as_high_as_its_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
