/* The content layer alone, on a made-up device and a clock that the test moves. */
#pragma once

#include <stdlib.h>
#include <unistr.h>

#include "daemon/base/buffer.h"
#include "daemon/content/content.h"
#include "daemon/content/layout/reading.h"
#include "daemon/font/raster.h"
#include "protocols/core/fonts/dot_font.h"
#include "tests/support/check.h"

#define STEP (300 * MSEC)

#define LCD(width)                                                                                 \
    { .kind = LINE_CHARACTER, .columns = (width) }
#define DIGITS(width)                                                                              \
    { .kind = LINE_7SEG, .columns = (width), .bits = 8, .points = true }
#define STARS(width)                                                                               \
    { .kind = LINE_14SEG, .columns = (width), .bits = 14, .points = true }
#define STARS_WITHOUT_POINTS(width)                                                                \
    { .kind = LINE_16SEG, .columns = (width), .bits = 16 }
#define MATRIX(width)                                                                              \
    { .kind = LINE_MATRIX, .columns = (width), .bits = 8 }
#define BAR(width, steps)                                                                          \
    { .kind = LINE_BAR, .columns = (width), .bits = (steps) }
#define RAW(width)                                                                                 \
    { .kind = LINE_RAW, .columns = (width), .bits = 8 }

#define SINGLE(...)                                                                                \
    {                                                                                              \
        ITEM_SINGLE, .part_count = 1, .parts = (struct part[]) {                                   \
            { __VA_ARGS__ }                                                                        \
        }                                                                                          \
    }
#define PARTS(...)                                                                                 \
    {                                                                                              \
        ITEM_LIST, .part_count = COUNT_OF(((struct part[]){__VA_ARGS__})),                         \
                   .parts = (struct part[]) {                                                      \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }
#define TEXT(string) SINGLE(PART_TEXT, .text = (string))

/* Each `stage_open` replaces the one before. */
static struct stage {
    struct device device;
    struct content *content;
    struct raster *raster;   /* of a pixel display */
    const char *has, *lacks; /* in UTF-8: the glyphs besides the usual ones, and those missing */
    const char *drawn;       /* usual ones that take a custom glyph */
    struct moment now;
    struct frame frame;
    struct rendering rendering;
    struct warnings warnings;
    struct problem problem;
    uint64_t number; /* of the last notification */
} stage;

static inline bool stage_list_has(const char *list, uint32_t code) {
    return list && u8_strchr((const uint8_t *)list, code);
}

static inline enum glyph_support stage_glyph(const void *state, const struct line *line,
                                             uint32_t code) {
    (void)state;
    uint8_t columns[DOT_FONT_WIDTH];
    if (stage_list_has(stage.lacks, code))
        return GLYPH_NONE;
    if (stage_list_has(stage.drawn, code))
        return GLYPH_CUSTOM;
    if (stage_list_has(stage.has, code) || line_default_glyph(line, code) == GLYPH_NATIVE)
        return GLYPH_NATIVE;
    bool drawable = stage.device.capabilities.custom_glyphs && dot_font_columns(code, columns);
    return drawable ? GLYPH_CUSTOM : GLYPH_NONE;
}

/* `lines` ends with one that has no columns. */
static inline void stage_open_lines(const struct line *lines) {
    static const struct protocol protocol = {.name = "stage", .glyph = stage_glyph};
    content_free(stage.content);
    raster_free(stage.raster);
    warnings_clear(&stage.warnings);
    stage = (struct stage){.device.protocol = &protocol, .now.monotonic = 1000 * SECOND};
    for (; lines->columns; lines++)
        assert_true(capabilities_add_line(&stage.device.capabilities, *lines, &stage.problem));
    stage.content = content_new(&stage.device, STEP);
}
#define stage_open(...) stage_open_lines((const struct line[]){__VA_ARGS__, {0}})

/* The new one comes first, so that a font which both have stays open. */
static inline bool stage_try_pixels(struct pixels pixels) {
    struct raster *raster = raster_new(&pixels, pixels.font, &stage.problem);
    if (!raster)
        return false;
    stage_open_lines(&(struct line){0});
    stage.raster = raster;
    stage.device.capabilities.pixels = pixels;
    raster_add_lines(raster, &stage.device.capabilities);
    content_free(stage.content);
    stage.content = content_new(&stage.device, STEP);
    return true;
}
#define stage_open_pixels(...) assert_true(stage_try_pixels((struct pixels){__VA_ARGS__}))

static inline void stage_render(void) {
    stage.rendering = content_render(stage.content, stage.now, &stage.frame);
    assert_true(stage.rendering.next > stage.now.monotonic);
}

/* Renders once, however long it was. */
static inline void stage_skip(usec_t duration) {
    stage.now.monotonic += duration;
    stage.now.wall += (int64_t)duration;
    stage_render();
}

/* Goes to the next frame, and returns how long that took. */
static inline usec_t stage_step(void) {
    assert_true(stage.rendering.next != NEVER);
    usec_t duration = stage.rendering.next - stage.now.monotonic;
    stage_skip(duration);
    return duration;
}

/* Renders whenever the content asks for it. */
static inline void stage_run(usec_t duration) {
    usec_t end = stage.now.monotonic + duration;
    while (stage.rendering.next < end)
        stage_step();
    stage_skip(end - stage.now.monotonic);
}

static inline void stage_own_item(struct item *item) {
    if (item->parts)
        item->parts = must_copy(item->parts, item->part_count * sizeof *item->parts);
    for (size_t i = 0; i < item->part_count; i++) {
        struct part *part = &item->parts[i];
        part->text = must_copy_text(part->text);
        part->prefix = must_copy_text(part->prefix);
        part->suffix = must_copy_text(part->suffix);
        if (part->patterns)
            part->patterns = must_copy(part->patterns, part->pattern_count * sizeof(uint32_t));
    }
}

static inline void stage_own_slide(struct slide *slide) {
    slide->text = must_copy_text(slide->text);
    for (unsigned line = 0; line < MAX_LINES; line++)
        stage_own_item(&slide->lines[line]);
}

/* Checks a change made of literals, and if it passes, applies it and renders. */
static inline bool stage_try(struct content_change change) {
    change.screen.name = must_copy_text(change.screen.name);
    change.notify.name = must_copy_text(change.notify.name);
    change.dismiss_name = must_copy_text(change.dismiss_name);
    stage_own_slide(&change.screen.slide);
    stage_own_slide(&change.notify.slide);
    warnings_clear(&stage.warnings);
    bool accepted = content_check(stage.content, &change, &stage.problem);
    if (accepted) {
        stage.number = content_apply(stage.content, &change, stage.now, &stage.warnings);
        stage_render();
    }
    content_change_clear(&change);
    return accepted;
}

/* Names the main screen by default, and marks each option that is not zero as given. */
static inline bool stage_try_screen(struct screen_change screen) {
    screen.name = screen.name ? screen.name : "main";
    screen.options |=
        (screen.slide.align ? OPTION_ALIGN : 0) | (screen.slide.overflow ? OPTION_OVERFLOW : 0) |
        (screen.slide.blink ? OPTION_BLINK : 0) | (screen.slide.size ? OPTION_SIZE : 0) |
        (screen.priority ? OPTION_PRIORITY : 0) | (screen.dwell ? OPTION_DWELL : 0) |
        (screen.ttl ? OPTION_TTL : 0);
    return stage_try((struct content_change){.screen = screen});
}

#define try_slide(...) stage_try_screen((struct screen_change){.slide = {__VA_ARGS__}})
#define show(...) assert_true(try_slide(__VA_ARGS__))
#define show_screen(...) assert_true(stage_try_screen((struct screen_change){__VA_ARGS__}))

/* All lines, with `|` between them. */
static inline const char *stage_glass(void) {
    static struct buffer glass;
    buffer_drop(&glass, glass.length);
    for (unsigned line = 0; line < stage.device.capabilities.line_count; line++) {
        char text[MAX_LINE_TEXT];
        frame_line_text(&stage.device.capabilities, &stage.frame, line, text);
        buffer_printf(&glass, "%s%s", line ? "|" : "", text);
    }
    return buffer_text(&glass);
}

#define assert_glass(text) assert_string_equal(stage_glass(), text)
#define assert_still() assert_true(stage.rendering.next == NEVER)

#define assert_shows(string, glass)                                                                \
    do {                                                                                           \
        show(.text = (string));                                                                    \
        assert_glass(glass);                                                                       \
    } while (0)

#define assert_step(duration, glass)                                                               \
    do {                                                                                           \
        assert_int_equal(stage_step(), duration);                                                  \
        assert_glass(glass);                                                                       \
    } while (0)

#define assert_warned(part)                                                                        \
    assert_contains(stage.warnings.count ? stage.warnings.messages[0] : "no warning", part)

#define assert_refused(accepted, expected_code, part)                                              \
    do {                                                                                           \
        assert_false(accepted);                                                                    \
        assert_int_equal(stage.problem.code, expected_code);                                       \
        assert_contains(stage.problem.message, part);                                              \
    } while (0)
