#include "daemon/content/layout/strip.h"

#include <assert.h>
#include <string.h>

#include "daemon/content/text/numerals.h"
#include "protocols/core/fonts/seven_segment.h"

struct strip strip_new(const struct room *room, size_t length) {
    size_t count = length * room_depth(room);
    struct strip strip = {.cells = must_resize(NULL, (count + 1) * sizeof(struct cell)),
                          .length = length,
                          .size = room->size,
                          .depth = room_depth(room)};
    for (size_t i = 0; i < count; i++)
        strip.cells[i] = BLANK_CELL;
    return strip;
}

void strip_align(struct strip *strip, const struct room *room) {
    enum align align = room->setter->align;
    size_t spare = room->width - MIN(strip->length, room->width);
    if (align == ALIGN_RIGHT || (align == ALIGN_DEFAULT && room_line(room)->kind == LINE_7SEG))
        strip->indent = spare;
    else
        strip->indent = align == ALIGN_CENTER ? spare / 2 : 0;
}

/* Scrolling rests at both ends, and a number that is cut off there would pass for another. */
static void strip_pad_numbers(struct strip *strip, const struct room *room,
                              const struct letters *letters, size_t from, size_t to) {
    bool has_line = room->width == line_width(room_line(room));
    size_t last_position = strip->length - room->width;
    for (size_t at = from, left = 0, right, end; at < to; at = end, left = right) {
        size_t number_end = letters_number_end(letters, at);
        end = MIN(MAX(number_end, at + 1), to);
        right = left + room_measure(room, letters, at, end) +
                (end < to ? room_gap(room, letters->items[end - 1], letters->items[end]) : 0);
        if (number_end == at || (has_line && room_holds_code(room, letters, at, end)))
            continue;
        if (left < room->width && right > room->width)
            strip->lead = room->width - left;
        if (left < last_position && right > last_position)
            strip->trail = right - last_position;
    }
}

void losses_add_left_out(struct losses *losses, const struct letters *letters, size_t from,
                         size_t to) {
    if (!letters->left_out)
        return;
    while (to < letters->count && letters->items[to].space)
        to++;
    size_t end = letters_source_index(letters, to);
    for (size_t i = from ? letters_source_index(letters, from - 1) : 0; i < end; i++)
        if (letters->left_out[i])
            losses_add_missing(losses, letters->source.codes[i]);
}

static bool code_bounds_unit(uint32_t code) {
    return code <= ' ' || code == NO_BREAK_SPACE || code_is_digit(code) || code == '-';
}

/* Beside large digits, a unit is meant to be small. */
static bool letter_is_in_unit(const struct letters *letters, size_t index) {
    const struct characters *source = &letters->source;
    size_t from = letters_source_index(letters, index), to = from + 1;
    while (!code_bounds_unit(characters_at(source, from - 1)))
        from--;
    while (!code_bounds_unit(characters_at(source, to)))
        to++;
    return characters_are_unit(source, from, to);
}

/* Notes how the letters differ from their text. */
static void letters_note(const struct room *room, const struct letters *letters, size_t from,
                         size_t to) {
    struct losses *losses = &room->setter->losses;
    for (size_t i = from; i < to; i++) {
        if (letters->items[i].doubtful)
            losses->doubtful_mark = ',';
        if (letters->items[i].missing)
            losses_add_missing(losses, letters->source.codes[letters_source_index(letters, i)]);
    }
    for (size_t i = from; room->size > 1 && i < to; i++) {
        room->setter->drew_large |= letters->items[i].large;
        if (!losses->kept_small && !letters->items[i].large && letters->items[i].glyph != ' ')
            losses->kept_small = !letter_is_in_unit(letters, i);
    }
    losses_add_left_out(losses, letters, from, to);
}

struct strip strip_of_letters(const struct room *room, const struct letters *letters, size_t from,
                              size_t to) {
    struct strip strip = strip_new(room, room_measure(room, letters, from, to));
    if (to > from)
        room_draw(room, &letters->items[from], to - from, strip.cells, strip.length);
    letters_note(room, letters, from, to);
    if (strip.length > room->width)
        strip_pad_numbers(&strip, room, letters, from, to);
    strip_align(&strip, room);
    strip.wording = characters_wording(&letters->source, letters_source_index(letters, from),
                                       letters_source_index(letters, to));
    return strip;
}

struct strip strip_of_repeats(const struct room *room, const char *text) {
    AUTO_LETTERS once = room_shape(room, text, true);
    AUTO_BUFFER repeated = {0};
    for (size_t count = 0; count <= room->width; count += once.count ? once.count : SIZE_MAX)
        buffer_add_text(&repeated, text);
    AUTO_LETTERS letters = room_shape(room, buffer_text(&repeated), true);
    return strip_of_letters(room, &letters, 0, room_fit(room, &letters, 0, letters.count));
}

struct strip strip_of_dashes(const struct room *room) {
    room->setter->losses.dashed = true;
    return strip_of_repeats(room, "-");
}

struct cell cell_of_pattern(const struct line *line, uint32_t pattern) {
    if (line->kind != LINE_7SEG)
        return pattern ? (struct cell){.pattern = pattern} : BLANK_CELL;
    return (struct cell){.pattern = pattern & ~SEGMENT_POINT,
                         .glyph = seven_segment_glyph(pattern),
                         .point = pattern & SEGMENT_POINT};
}

struct strip strip_of_patterns(const struct room *room, const uint32_t *patterns, size_t count) {
    struct strip strip = strip_new(room, MIN(count, room->width));
    for (size_t i = 0; i < strip.length; i++)
        strip.cells[i] = cell_of_pattern(room_line(room), patterns[i]);
    return strip;
}

void strip_paste(struct strip *strip, size_t at, const struct strip *source, size_t from,
                 size_t to) {
    assert(from <= to && to <= source->length && at + to - from <= strip->length);
    for (size_t down = 0; down < source->depth; down++)
        memcpy(&strip->cells[down * strip->length + at],
               &source->cells[down * source->length + from], (to - from) * sizeof(struct cell));
}

bool strip_is_blank(const struct strip *strip) {
    for (size_t i = 0; i < strip->length * strip->depth; i++)
        if (strip->cells[i].pattern || strip->cells[i].point || strip->cells[i].colon ||
            strip->cells[i].glyph > ' ')
            return false;
    return true;
}
