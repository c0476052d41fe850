#include "tests/unit/content/layout/dots.h"

#include "protocols/core/fonts/seven_segment.h"

enum { ROUNDS = 200, PIXEL_ROUNDS = 40, SHIFT_MOVES = 16 };

static struct line random_line(uint64_t *seed) {
    unsigned width = 1 + random_below(seed, 12);
    const struct line lines[] = {
        LCD(width),        LCD(width),   DIGITS(width), STARS(width), STARS_WITHOUT_POINTS(width),
        MATRIX(3 * width), BAR(width, 4)};
    struct line line = lines[random_below(seed, COUNT_OF(lines))];
    line.marquee = line.kind == LINE_14SEG;
    return line;
}

static char *random_text(uint64_t *seed, struct buffer *text) {
    static const char *const pieces[] = {
        " ",      " ",      "  ",     "\n",   "word",  "x",  "-", "1",      "234", ".",
        ",",      ":",      "°",      "ä",    "ö",     "ß",  "€", "½",      "щ",   "☃",
        "\u0308", "\u200D", "\u00A0", "\x1B", "\\",    "%S", "…", "𝟙",      "e",   "Жук",
        "ΦΩΣ",    "μέρα",   "ガ",     "~",    "1,234", "🔔",  "→", "⚠️",
    };
    buffer_drop(text, text->length);
    buffer_add_text(text, "");
    for (unsigned count = random_below(seed, 14); count > 0; count--)
        buffer_add_text(text, pieces[random_below(seed, COUNT_OF(pieces))]);
    return text->data;
}

/* What a random slide borrows. */
struct props {
    struct buffer texts[MAX_PARTS + 1];
    struct part parts[MAX_PARTS];
};

static struct item random_item(uint64_t *seed, struct props *props) {
    struct item item = {ITEM_LIST, random_below(seed, 2) ? 1 : random_below(seed, MAX_PARTS + 1),
                        props->parts, .size = random_below(seed, 2) * random_below(seed, 6)};
    for (size_t i = 0; i < item.part_count; i++) {
        char *string = random_text(seed, &props->texts[i]);
        item.parts[i] = (struct part){.kind = random_below(seed, PART_SEGMENTS),
                                      .text = string,
                                      .suffix = string,
                                      .number = random_below(seed, 1200) / 10.0,
                                      .decimals = -1,
                                      .icon = &icons[random_below(seed, icon_count)]};
        if (item.parts[i].kind == PART_COUNTDOWN && random_below(seed, 2))
            item.parts[i].text = NULL;
        item.parts[i].ends_wall = stage.now.wall + random_below(seed, 100 * SECOND);
    }
    return item;
}

static struct slide random_slide(uint64_t *seed, struct props *props) {
    struct slide slide = {.align = random_below(seed, 4),
                          .overflow = random_below(seed, 4),
                          .size = random_below(seed, 2) * random_below(seed, 6),
                          .blink = random_below(seed, 8) == 0,
                          .text_is_list = random_below(seed, 4) == 0};
    if (random_below(seed, 2))
        slide.text = random_text(seed, &props->texts[MAX_PARTS]);
    else
        slide.lines[random_below(seed, stage.device.capabilities.line_count)] =
            random_item(seed, props);
    return slide;
}

static void send_random_change(uint64_t *seed) {
    static char *const names[] = {"a", "b", "c"};
    static struct props props;
    struct slide slide = random_slide(seed, &props);
    char *name = names[random_below(seed, COUNT_OF(names))];
    usec_t duration = (1 + random_below(seed, 6)) * SECOND;
    if (random_below(seed, 6) == 0)
        stage_try((struct content_change){.notify = {true, name, slide, .duration = duration}});
    else
        stage_try_screen((struct screen_change){name, random_below(seed, 10) == 0, slide,
                                                .priority = random_below(seed, 8) == 0,
                                                .dwell = duration});
}

static void assert_device_can_show_frame(void) {
    const struct capabilities *capabilities = &stage.device.capabilities;
    uint16_t customs[MAX_CELLS];
    unsigned custom_count = 0;
    for (unsigned line = 0; line < capabilities->line_count; line++)
        for (unsigned i = 0; i < capabilities->lines[line].columns; i++) {
            struct cell cell = stage.frame.cells[capabilities->lines[line].first + i];
            assert_true(!cell.point || capabilities->lines[line].points);
            if (!cell.glyph || cell.glyph == ' ')
                continue;
            enum glyph_support support = device_glyph(&stage.device, line, cell.glyph);
            assert_int_not_equal(support, GLYPH_NONE);
            if (capabilities->lines[line].kind == LINE_7SEG)
                assert_int_equal(cell.pattern, seven_segment_pattern(cell.glyph));
            if (support == GLYPH_CUSTOM && !memmem(customs, 2 * custom_count, &cell.glyph, 2))
                customs[custom_count++] = cell.glyph;
        }
    assert_in_range(custom_count, 0, capabilities->custom_glyphs);
}

static void assert_nothing_changes_early(void) {
    struct frame before = stage.frame;
    AUTO_FREE struct bitmap *dots = NULL;
    before.dots = bitmap_keep(&dots, before.dots);
    usec_t next = stage.rendering.next;
    stage_skip(MIN(next - 1 - stage.now.monotonic, 10 * SECOND));
    assert_true(frame_equal(&stage.device.capabilities, &before, &stage.frame));
}

/* Whatever was sent, notifications end and every screen of the highest priority gets its turn. */
static void assert_rotation_goes_on(void) {
    show_screen("last", .slide.lines[0] = SINGLE(PART_BAR, .number = 50), .priority = 1);
    for (unsigned steps = 0; content_screen_is_covered(stage.content, "last"); steps++) {
        assert_true(steps < 20000);
        stage_step();
    }
}

static void play_at_random(uint64_t *seed, void (*assert_frame)(void)) {
    stage_render();
    for (unsigned turn = 0; turn < 60; turn++) {
        if (random_below(seed, 3) == 0 || stage.rendering.next == NEVER)
            send_random_change(seed);
        else
            stage_step();
        assert_frame();
        if (random_below(seed, 2))
            assert_nothing_changes_early();
    }
    assert_rotation_goes_on();
}

static void any_changes_give_frames_that_the_device_can_show_on_time(void **state) {
    (void)state;
    uint64_t seed = 7;
    setenv("TZ", "UTC0", 1);
    for (unsigned round = 0; round < ROUNDS; round++) {
        unsigned width = 1 + random_below(&seed, 20);
        if (round % 2)
            stage_open(random_line(&seed), random_line(&seed), random_line(&seed));
        else
            stage_open(LCD(width), LCD(width), LCD(width), LCD(width));
        stage.device.capabilities.custom_glyphs = random_below(&seed, 9);
        stage.device.capabilities.marquee_step = STEP;
        stage.lacks = random_below(&seed, 2) ? "\\" : "-.x?#";
        play_at_random(&seed, assert_device_can_show_frame);
    }
}

/* A dot beyond the glass would have failed an assertion where it is drawn. */
static void assert_words_have_dots(void) {
    const char *glass = stage_glass();
    assert_true(stage_extent().lit || !glass[strspn(glass, " |")]);
}

static void any_changes_keep_within_any_glass_of_pixels(void **state) {
    (void)state;
    uint64_t seed = 15;
    for (unsigned round = 0; round < PIXEL_ROUNDS; round++) {
        stage_open_any_pixels(&seed, 128);
        play_at_random(&seed, assert_words_have_dots);
    }
}

static void the_shift_loses_no_dot(void **state) {
    (void)state;
    static struct props props;
    uint64_t seed = 16;
    unsigned moved = 0;
    for (unsigned round = 0; round < 4 * PIXEL_ROUNDS; round++) {
        stage_open_any_pixels(&seed, 128);
        struct slide slide = {.text = random_text(&seed, &props.texts[0]),
                              .align = random_below(&seed, 4),
                              .overflow = OVERFLOW_CLIP,
                              .size = random_below(&seed, 6)};
        slide.lines[stage.raster->line_count - 1] =
            (struct item)PARTS(FILL("─"), WORDS("│gÅ"), LEVEL(100), WORDS("█"));
        assert_true(stage_try_screen((struct screen_change){.slide = slide}));
        struct extent first = stage_extent();
        for (unsigned move = 0;
             move < SHIFT_MOVES && stage.raster->shift &&
             stage.rendering.next == raster_next_move(stage.raster, stage.now.monotonic);
             move++) {
            stage_step();
            assert_int_equal(stage_extent().lit, first.lit);
            moved += stage_extent().left != first.left;
        }
    }
    assert_true(moved > 4 * PIXEL_ROUNDS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_changes_give_frames_that_the_device_can_show_on_time),
        cmocka_unit_test(any_changes_keep_within_any_glass_of_pixels),
        cmocka_unit_test(the_shift_loses_no_dot),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
