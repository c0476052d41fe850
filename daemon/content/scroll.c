#include "daemon/content/scroll.h"

#include <assert.h>

#include "daemon/base/buffer.h"

enum { MARQUEE_GAP = 3, LAST_ASCII = 0x7E };

static struct marquee marquee_of_row(const struct row *row) {
    struct marquee marquee = {.length = row->length + MARQUEE_GAP};
    for (size_t i = 0; i < marquee.length; i++)
        marquee.text[i] = i < row->length ? (char)row->cells[i].glyph : ' ';
    return marquee;
}

bool row_suits_marquee(const struct device *device, unsigned line, const struct row *row) {
    const struct line *shape = &device->panel.lines[line];
    if (!shape->marquee || !device->panel.marquee_step || row->length <= shape->columns ||
        row->length + MARQUEE_GAP > MAX_MARQUEE)
        return false;
    for (size_t i = 0; i < row->length; i++) {
        struct cell cell = row->cells[i];
        if (cell.point || cell.glyph < ' ' || cell.glyph > LAST_ASCII ||
            device_glyph(device, line, cell.glyph) == GLYPH_CUSTOM)
            return false;
    }
    return true;
}

/* The device starts over for any new text, even if only a number in it is new. */
static uint64_t row_identity(const struct row *row, bool marquee) {
    if (!marquee)
        return row->wording;
    struct marquee text = marquee_of_row(row);
    return hash_bytes(text.text, text.length);
}

bool track_continues_with(const struct track *track, const struct row *row, bool marquee_allowed) {
    return track->row && row->length > track->line->columns &&
           (marquee_allowed || !track->marquee) &&
           track->identity == row_identity(row, track->marquee);
}

void track_start(struct track *track, const struct line *line, const struct row *row, usec_t step,
                 bool marquee) {
    *track = (struct track){
        .line = line,
        .row = row,
        .identity = row->length > line->columns ? row_identity(row, marquee) : 0,
        .step = step,
        .since = NEVER,
        .marquee = marquee,
    };
}

static size_t track_last_position(const struct track *track) {
    size_t length = track->row->lead + track->row->length + track->row->trail;
    return length - MIN(length, track->line->columns);
}

static usec_t track_due(const struct track *track) {
    bool rests = track->position == 0 || track->position >= track_last_position(track);
    return track->since + (rests ? MAX(SCROLL_REST, track->step) : track->step);
}

static uint64_t marquee_steps(const struct track *track, usec_t now) {
    return (now - track->since) / track->step;
}

static size_t marquee_passes(const struct track *track, usec_t now) {
    return marquee_steps(track, now) / (track->row->length + MARQUEE_GAP);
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
    const struct row *row = track->row;
    uint64_t entered = marquee_steps(track, now) + 1;
    unsigned columns = track->line->columns;
    assert(row->length <= MAX_MARQUEE - MARQUEE_GAP);
    for (unsigned back = 1; back <= MIN(entered, columns); back++) {
        size_t index = (entered - back) % (row->length + MARQUEE_GAP);
        cells[columns - back] = index < row->length ? row->cells[index] : BLANK_CELL;
    }
}

void track_draw(const struct track *track, unsigned line, usec_t now, struct frame *frame) {
    const struct row *row = track->row;
    struct cell *cells = &frame->cells[track->line->first];
    if (track->marquee) {
        frame->marquee = marquee_of_row(row);
        frame->marquee.line = line;
        marquee_draw(track, now, cells);
        return;
    }
    size_t position = MIN(track->position, track_last_position(track));
    size_t start = row->indent + row->lead;
    for (size_t x = 0; x < track->line->columns; x++)
        if (position + x >= start && position + x - start < row->length)
            cells[x] = row->cells[position + x - start];
}
