#include "daemon/content/layout/colon.h"

#include <stdlib.h>

static bool strip_meet_colon(struct strip *strip, const struct line *line, size_t cell) {
    if (cell >= line->colon || line->colon - 1 - cell + strip->length > line->columns)
        return false;
    strip->indent = line->colon - 1 - cell;
    strip->cells[cell].point = false;
    return true;
}

/* If it then has to scroll, it does so as a whole, and never rests on a part of a number. */
static void strip_space_colons(struct strip *strip, const struct line *line, size_t count) {
    struct cell *cells = must_allocate((strip->length + count + 1) * sizeof *cells);
    size_t length = 0;
    bool in_number = false;
    for (size_t i = 0; i < strip->length; i++) {
        struct cell *cell = &cells[length++];
        *cell = strip->cells[i];
        if (cell->colon && cell->glyph != ' ')
            cells[length++] = BLANK_CELL;
        in_number |= cell->colon && code_is_digit(cell->glyph);
        cell->point = cell->colon = false;
    }
    free(strip->cells);
    strip->cells = cells;
    strip->length = length;
    strip->indent = MIN(strip->indent, line->columns - MIN(length, line->columns));
    strip->head = strip->tail = 0;
    if (length > line->columns && (in_number || strip->lead || strip->trail))
        strip->lead = strip->trail = line->columns;
}

static void strip_place_colons(struct strip *strip, const struct line *line) {
    size_t count = 0, last = 0;
    for (size_t i = 0; line->colon && i < strip->length; i++)
        if (strip->cells[i].colon) {
            count++;
            last = i;
        }
    if (count == 0 || (count == 1 && strip_meet_colon(strip, line, last)))
        return;
    if (!line->points)
        strip_space_colons(strip, line, count);
    for (size_t i = 0; i < strip->length; i++)
        strip->cells[i].colon = false;
}

void flow_place_colons(struct flow *flow, const struct typesetter *setter) {
    for (size_t i = 0; i < flow->strip_count; i++)
        strip_place_colons(&flow->strips[i],
                           typesetter_line(setter, flow->lines[i % flow->line_count]));
}
