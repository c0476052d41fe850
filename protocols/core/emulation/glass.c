/* Reads what an emulator shows, and holds it against a frame. */
#include "protocols/core/emulation/emulator.h"
#include "protocols/core/fonts/dot_font.h"

void glass_read_matrix(struct cell *cells, unsigned count) {
    for (unsigned first = 0; first + DOT_FONT_WIDTH <= count; first++) {
        uint8_t columns[DOT_FONT_WIDTH];
        for (unsigned i = 0; i < DOT_FONT_WIDTH; i++)
            columns[i] = (uint8_t)cells[first + i].pattern;
        uint16_t glyph = dot_font_glyph(columns);
        if (glyph == 0 || glyph == ' ')
            continue;
        for (unsigned i = 0; i <= DOT_FONT_WIDTH && first + i < count; i++)
            cells[first + i].glyph = i == 0 ? glyph : 0;
        first += DOT_FONT_WIDTH;
    }
}

static bool looks_like(enum line_kind kind, struct cell seen, struct cell wanted) {
    if (seen.point != wanted.point || seen.colon != wanted.colon)
        return false;
    if (!line_kind_has_font(kind))
        return seen.pattern == wanted.pattern;
    if (wanted.glyph)
        return seen.glyph == wanted.glyph;
    return seen.pattern == wanted.pattern;
}

static bool line_shows(const struct capabilities *capabilities, unsigned line,
                       const struct frame *seen, const struct frame *wanted,
                       struct problem *problem) {
    const struct line *shape = &capabilities->lines[line];
    if (!graphs_equal(&seen->graphs[line], &wanted->graphs[line]))
        return problem_invalid(problem, "line %u has other graphs", line + 1);
    if (wanted->graphs[line].count || (wanted->marquee.length && wanted->marquee.line == line))
        return true;
    for (unsigned column = 0; column < shape->columns; column++) {
        struct cell is = seen->cells[shape->first + column];
        struct cell should = wanted->cells[shape->first + column];
        if (!looks_like(shape->kind, is, should))
            return problem_invalid(problem,
                                   "line %u, cell %u: U+%04X pattern %X%s, not U+%04X pattern %X%s",
                                   line + 1, column, is.glyph, is.pattern, is.point ? "." : "",
                                   should.glyph, should.pattern, should.point ? "." : "");
    }
    return true;
}

static bool dots_show(const struct bitmap *seen, const struct bitmap *wanted,
                      struct problem *problem) {
    for (int y = 0; y < (int)seen->height; y++)
        for (int x = 0; x < (int)seen->width; x++)
            if (bitmap_get(seen, x, y) != bitmap_get(wanted, x, y))
                return problem_invalid(problem, "the dot at %d, %d is %s", x, y,
                                       bitmap_get(seen, x, y) ? "lit" : "dark");
    return true;
}

bool glass_shows(const struct capabilities *capabilities, const struct glass *glass,
                 const struct frame *frame, struct problem *problem) {
    if (glass->dots.width)
        return dots_show(&glass->dots, frame->dots, problem);
    if (glass->frame.blink != frame->blink)
        return problem_invalid(problem, "it %s", frame->blink ? "does not blink" : "blinks");
    if (!marquee_equal(&glass->frame.marquee, &frame->marquee))
        return problem_invalid(problem, "it scrolls another text");
    for (unsigned line = 0; line < capabilities->line_count; line++)
        if (!line_shows(capabilities, line, &glass->frame, frame, problem))
            return false;
    return true;
}
