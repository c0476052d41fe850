/* Any dots reach any glass. */
#include "tests/unit/protocols/oled/chip.h"

static struct bitmap dots;
static void (*after_each_exchange)(void);

static void finish(void) {
    struct dialog *dialog = &script->dialog;
    while (dialog_begin_exchange(dialog),
           script->device.protocol->plan(script->device.state, dialog)) {
        assert_int_equal(chip_transfer(&dialog->exchange, dialog->input), TRANSFER_DONE);
        dialog->input_length = dialog->exchange.expect;
        assert_int_equal(dialog_judge(dialog, script->device.state), VERDICT_OK);
        chip_wait(dialog->exchange.pause);
        if (after_each_exchange)
            after_each_exchange();
    }
}

static void assert_shown(void) {
    struct problem problem;
    if (!glass_shows(&chip->capabilities, chip_glass(), &script->frame, &problem))
        fail_msg("%s: %s", chip->capabilities.model, problem.message);
}

static void draw(void) {
    script_draw(script);
    finish();
    assert_shown();
}

static void start(const char *section) {
    chip_start(section);
    bitmap_init(&dots, chip->capabilities.pixels.width, chip->capabilities.pixels.height);
    script->frame.dots = &dots;
    script_begin(script, (struct job){.kind = JOB_HELLO});
    finish();
}

static void draw_at_random(uint64_t seed) {
    for (unsigned count = 2000; count > 0; count /= 5) {
        for (unsigned i = 0; i < count; i++) {
            int x = (int)random_below(&seed, dots.width), y = (int)random_below(&seed, dots.height);
            bitmap_set(&dots, x, y, !bitmap_get(&dots, x, y));
        }
        draw();
    }
}

static void test_every_chip_bus_size_and_rotation(void **state) {
    static const char *const names[] = {"ssd1306", "sh1106"};
    static const char *const ports[] = {"emulator", "emulator:spi\ndc_gpio = 0:24"};
    static const unsigned sizes[][2] = {{128, 64}, {128, 32}, {64, 48}, {64, 32}, {72, 40}};
    (void)state;
    for (unsigned i = 0; i < COUNT_OF(sizes) * 16; i++) {
        const unsigned *size = sizes[i / 16], turns = i / 4 % 4;
        AUTO_FREE char *section =
            must_format("protocol = %s\nport = %s\nwidth = %u\nheight = %u\nrotation = %u",
                        names[i % 2], ports[i / 2 % 2], size[0], size[1], 90 * turns);
        start(section);
        assert_int_equal(dots.width, size[turns % 2]);
        draw_at_random(i + 1);
    }
}

static void test_the_column_offset_says_where_the_glass_is(void **state) {
    (void)state;
    start("protocol = ssd1306\nport = emulator\nwidth = 64\nheight = 48\ncolumn_offset = 0");
    draw_at_random(1);
    start("protocol = sh1106\nport = emulator\nrotation = 180\ncolumn_offset = 4");
    draw_at_random(2);
}

static void test_a_chip_under_the_wrong_name_is_two_dots_off(void **state) {
    static const char *const sections[] = {
        "protocol = ssd1306\nport = emulator\nemulator = chip=sh1106",
        "protocol = sh1106\nport = emulator\nemulator = chip=ssd1306"};
    (void)state;
    for (int i = 0; i < 2; i++) {
        start(sections[i]);
        bitmap_set(&dots, 50, 20, true);
        script_draw(script);
        finish();
        assert_true(bitmap_get(&chip_glass()->dots, i ? 52 : 48, 20));
        assert_false(bitmap_get(&chip_glass()->dots, 50, 20));
    }
}

static void assert_off_or_shown(void) {
    if (fields_find(&chip_glass()->details, "on")->number)
        assert_shown();
}

static void test_neither_junk_nor_a_flicker_is_ever_seen(void **state) {
    (void)state;
    start("protocol = ssd1306\nport = emulator");
    bitmap_set(&dots, 5, 5, true);
    after_each_exchange = assert_off_or_shown;
    draw();
    after_each_exchange = assert_shown;
    script_begin(script,
                 (struct job){JOB_DRAW, &script->frame, &script->settings, .repaint = true});
    finish();
    after_each_exchange = NULL;
}

/* Each alone, so that any arguments are missing. */
static void test_a_repaint_undoes_any_stray_command(void **state) {
    static const char *const chips[] = {"ssd1306\nemulator = chip=ssd1306", "sh1106",
                                        "ssd1306\nemulator = chip=ssd1309"};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        AUTO_FREE char *section = must_format("port = emulator\nprotocol = %s", chips[i]);
        start(section);
        draw_at_random(1);
        for (unsigned code = 0; code <= UINT8_MAX; code++) {
            chip_transfer(&(struct exchange){.bytes = {0x00, code}, .length = 2}, NULL);
            script_begin(
                script, (struct job){JOB_DRAW, &script->frame, &script->settings, .repaint = true});
            finish();
            chip_wait(100 * MSEC); /* in case it was turned off */
            assert_shown();
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CHIP_TEST(test_every_chip_bus_size_and_rotation),
        CHIP_TEST(test_the_column_offset_says_where_the_glass_is),
        CHIP_TEST(test_a_chip_under_the_wrong_name_is_two_dots_off),
        CHIP_TEST(test_neither_junk_nor_a_flicker_is_ever_seen),
        CHIP_TEST(test_a_repaint_undoes_any_stray_command),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
