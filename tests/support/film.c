#include "tests/support/film.h"

#include <stdio.h>
#include <unistr.h>

#include "daemon/display/display.h"

#define PICTURE_LIMIT (30 * SECOND)

static void describe_cell(struct buffer *out, const struct line *line, struct cell cell) {
    char letter[4] = "";
    if (cell.pattern && (!cell.glyph || line->kind == LINE_MATRIX)) {
        buffer_printf(out, "<%X>", cell.pattern);
    } else {
        u8_uctomb((uint8_t *)letter, cell.glyph ? cell.glyph : ' ', sizeof letter - 1);
        buffer_add_text(out, letter);
    }
    if (cell.point)
        buffer_add_text(out, ".");
    if (cell.colon)
        buffer_add_text(out, ":");
}

static void describe(struct shot *shot, const struct capabilities *capabilities) {
    const struct switch_names *symbols = &capabilities->switches[SWITCH_SYMBOLS];
    AUTO_BUFFER out = {0};
    for (unsigned i = 0; i < capabilities->line_count; i++) {
        const struct line *line = &capabilities->lines[i];
        buffer_add_text(&out, "|");
        for (unsigned column = 0; column < line->columns; column++)
            describe_cell(&out, line, shot->glass.frame.cells[line->first + column]);
    }
    buffer_add_text(&out, "|");
    for (unsigned i = 0; i < symbols->count; i++)
        if (shot->glass.switches[SWITCH_SYMBOLS] >> i & 1)
            buffer_printf(&out, " %s", symbols->names[i]);
    if (shot->glass.brightness != 100)
        buffer_printf(&out, " %u%%", shot->glass.brightness);
    assert_true(out.length < sizeof shot->text);
    snprintf(shot->text, sizeof shot->text, "%s", out.data);
}

static bool is_confirmed(const char *name, struct test_picture picture) {
    const struct display *display = world_display(name);
    struct frame frame;
    struct bitmap dots;
    struct settings settings = display_wanted_settings(display);
    test_pattern_draw(display_device(display), picture, &frame, &dots, &settings);
    return frame_equal(display_capabilities(display), &frame, display_shown(display)) &&
           settings_equal(&settings, display_shown_settings(display));
}

struct film *film_shoot(const char *display) {
    const struct device *device = display_device(world_display(display));
    struct film *film = must_allocate(sizeof *film);
    world_do(display, "{'test': true}");
    for (struct test_picture picture; test_pattern_find(device, film->length, &picture);) {
        assert_true(film->length < MAX_SHOTS);
        struct shot *shot = &film->shots[film->length++];
        WORLD_UNTIL(is_confirmed(display, picture), PICTURE_LIMIT);
        world_run(test_picture_duration(picture) / 2);
        *shot = (struct shot){picture, *world_glass(display), .in_step = world_in_step(display)};
        describe(shot, &world_emulator(display)->capabilities);
        world_run(test_picture_duration(picture) / 2);
    }
    return film;
}

const char *film_text(const struct film *film, enum test_stage stage) {
    static char text[MAX_SHOTS * sizeof film->shots->text];
    char *end = text;
    *end = '\0';
    for (const struct shot *shot = film->shots; shot < film->shots + film->length; shot++)
        if (shot->picture.stage == stage)
            end += sprintf(end, "%s%s", end == text ? "" : " ", shot->text);
    return text;
}

bool films_differ(const struct film *a, const struct film *b) {
    for (unsigned i = 0; i < MIN(a->length, b->length); i++)
        if (strcmp(a->shots[i].text, b->shots[i].text) != 0 ||
            !bitmap_equal(&a->shots[i].glass.dots, &b->shots[i].glass.dots))
            return true;
    return a->length != b->length;
}

void film_swap_glass(const char *display, const char *model) {
    const struct display_config *config = display_config(world_display(model));
    struct emulator *emulator = world_emulator(display);
    struct emulator *other = emulator_new(config->protocol, &config->setup, config->quirks);
    struct emulator old = *emulator;
    *emulator = *other;
    *other = old;
    emulator->cable = old.cable;
    emulator->now = old.now;
    emulator_set_power(emulator, true);
    emulator_free(other);
}
