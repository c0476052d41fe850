#include "daemon/content/scroll.h"

#include <assert.h>

#include "daemon/base/buffer.h"
#include "daemon/content/layout/pixels.h"

enum { MARQUEE_GAP = 3, LAST_PRINTABLE = 0x7E };

static struct marquee marquee_of_strip(const struct strip *strip) {
    struct marquee marquee = {.length = strip->length + MARQUEE_GAP};
    for (size_t i = 0; i < marquee.length; i++)
        marquee.text[i] = i < strip->length ? (char)strip->cells[i].glyph : ' ';
    return marquee;
}

bool strip_suits_marquee(const struct device *device, unsigned line, const struct strip *strip) {
    const struct line *shape = &device->capabilities.lines[line];
    if (!shape->marquee || !device->capabilities.marquee_step || strip->length <= shape->columns ||
        strip->length + MARQUEE_GAP > MAX_MARQUEE || strip->head || strip->tail || strip->size > 1)
        return false;
    for (size_t i = 0; i < strip->length; i++) {
        struct cell cell = strip->cells[i];
        if (cell.point || cell.glyph < ' ' || cell.glyph > LAST_PRINTABLE ||
            device_glyph(device, line, cell.glyph) == GLYPH_CUSTOM)
            return false;
    }
    return true;
}

/* The device starts over for any new text, even if only a number in it is new. */
static uint64_t strip_identity(const struct strip *strip, bool marquee) {
    if (!marquee)
        return strip->wording;
    struct marquee text = marquee_of_strip(strip);
    return hash_bytes(text.text, text.length);
}

bool track_continues_with(const struct track *track, const struct strip *strip,
                          bool marquee_allowed) {
    return track->strip && strip->length > line_width(track->line) &&
           (marquee_allowed || !track->marquee) &&
           track->identity == strip_identity(strip, track->marquee);
}

void track_start(struct track *track, const struct line *line, const struct strip *strip,
                 usec_t step, bool marquee) {
    *track = (struct track){
        .line = line,
        .strip = strip,
        .identity = strip->length > line_width(line) ? strip_identity(strip, marquee) : 0,
        .step = step,
        .since = NEVER,
        .marquee = marquee,
    };
}

static size_t track_last_position(const struct track *track) {
    size_t length = track->strip->lead + track->strip->length + track->strip->trail;
    return length - MIN(length, line_width(track->line));
}

static usec_t track_due(const struct track *track) {
    bool rests = track->position == 0 || track->position >= track_last_position(track);
    return track->since + (rests ? MAX(SCROLL_REST, track->step) : track->step);
}

static uint64_t marquee_steps(const struct track *track, usec_t now) {
    return (now - track->since) / track->step;
}

static size_t marquee_passes(const struct track *track, usec_t now) {
    return marquee_steps(track, now) / (track->strip->length + MARQUEE_GAP);
}

bool track_is_finished(const struct track *track, usec_t now) {
    size_t last = track_last_position(track);
    if (last == 0 || (track->passed && track->position == 0))
        return true;
    if (track->since == NEVER)
        return false;
    if (track->marquee)
        return marquee_passes(track, now) > track->position;
    return track->position >= last && now >= track_due(track);
}

static usec_t marquee_advance(struct track *track, usec_t now, bool finishing) {
    if (!finishing) {
        track->position = marquee_passes(track, now);
        track->passed = false;
    }
    return track->since + (marquee_steps(track, now) + 1) * track->step;
}

usec_t track_advance(struct track *track, usec_t now, bool finishing) {
    size_t last = track_last_position(track);
    if (last == 0)
        return NEVER;
    if (track->since == NEVER)
        track->since = now;
    if (track->marquee)
        return marquee_advance(track, now, finishing);
    if (finishing && track_is_finished(track, now))
        return NEVER;
    if (now >= track_due(track)) {
        track->passed = track->position >= last;
        track->position = track->passed ? 0 : track->position + 1;
        track->since = now;
    }
    return track_due(track);
}

static void marquee_draw(const struct track *track, usec_t now, struct cell *cells) {
    const struct strip *strip = track->strip;
    uint64_t entered = marquee_steps(track, now) + 1;
    unsigned columns = track->line->columns;
    assert(strip->length <= MAX_MARQUEE - MARQUEE_GAP);
    for (unsigned back = 1; back <= MIN(entered, columns); back++) {
        size_t index = (entered - back) % (strip->length + MARQUEE_GAP);
        cells[columns - back] = index < strip->length ? strip->cells[index] : BLANK_CELL;
    }
}

/* One line or band of a strip. Between its head and its tail, it has moved by `position`. */
static void strip_draw_line(const struct strip *strip, unsigned down, size_t position,
                            struct cell *cells, size_t columns) {
    const struct cell *own = &strip->cells[down * strip->length];
    size_t start = strip->indent + strip->lead, tail = strip->tail;
    for (size_t x = 0; x < strip->head; x++)
        cells[x] = own[x];
    size_t first = strip->head + start - MIN(position, start);
    size_t end = start + strip->length - tail - MIN(position, start + strip->length - tail);
    for (size_t x = first; x < MIN(end, columns - tail); x++)
        cells[x] = own[position + x - start];
    for (size_t back = 1; back <= tail; back++)
        cells[columns - back] = own[strip->length - back];
}

void track_draw(const struct track *track, unsigned line, usec_t now, struct frame *frame) {
    const struct strip *strip = track->strip;
    struct cell *cells = &frame->cells[track->line->first];
    if (track->marquee) {
        frame->marquee = marquee_of_strip(strip);
        frame->marquee.line = line;
        marquee_draw(track, now, cells);
        return;
    }
    size_t position = MIN(track->position, track_last_position(track));
    for (unsigned down = 0; down < strip->size; down++)
        strip_draw_line(strip, down, position, &frame->cells[track->line[down].first],
                        track->line->columns);
}

void track_draw_pixels(const struct track *track, struct offset corner, struct frame *frame,
                       struct bitmap *dots) {
    const struct strip *strip = track->strip;
    size_t position = MIN(track->position, track_last_position(track));
    size_t width = line_width(track->line);
    struct cell columns[MAX_CELLS];
    assert(width <= COUNT_OF(columns));
    for (unsigned band = 0; band < strip->depth; band++, corner.y += BAND_DOTS) {
        for (size_t x = 0; x < width; x++)
            columns[x] = BLANK_CELL;
        strip_draw_line(strip, band, position, columns, width);
        pixels_print(columns, width, corner, dots);
        if (band == 0)
            pixels_read(track->line, strip->size, columns, &frame->cells[track->line->first]);
    }
}
