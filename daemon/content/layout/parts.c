#include "daemon/content/layout/parts.h"

#include <stdlib.h>

#include "daemon/content/layout/number.h"
#include "daemon/content/layout/part.h"
#include "daemon/content/layout/sharing.h"

/* A line while its parts are drawn. */
struct assembly {
    const struct room *room;
    struct shares shares;
    struct share *scroller;
    struct strip strips[3 * MAX_PARTS]; /* of the shares that keep their width */
    struct strip line;
};

static struct strip strip_of_part(const struct room *room, const struct part *part) {
    struct flow flow = {.lines = {room->line}, .line_count = 1};
    enum overflow overflow = room->setter->overflow;
    room->setter->overflow = OVERFLOW_CLIP;
    flow_set_part(&flow, room, part);
    room->setter->overflow = overflow;
    struct strip strip = flow.strips[0];
    free(flow.strips);
    return strip;
}

static struct strip strip_of_share(const struct room *line, const struct share *share) {
    struct room room = room_with_width(line, share->width);
    struct strip strip;
    if (share->width == 0 && share->wanted) {
        line->setter->losses.clipped |= share->role != ROLE_SPACE;
        return (struct strip){0};
    }
    if (share->role == ROLE_NUMBER && share->text && share_is_cut(share) &&
        strip_of_numeral_text(&room, share->text, &strip))
        return strip;
    if (share->role == ROLE_SPACE)
        return strip_of_repeats(&room, " ");
    strip = strip_of_part(&room, &share->part);
    if (strip.length > share->width)
        strip.length = 0; /* not even its first letter fits */
    return strip;
}

/* One that was cut may come out narrower than its share, and leaves the rest to others. */
static void assembly_draw_standing(struct assembly *assembly) {
    for (size_t i = 0; i < assembly->shares.count; i++) {
        struct share *share = &assembly->shares.items[i];
        if (share_stretches(share) || share == assembly->scroller)
            continue;
        struct strip *strip = &assembly->strips[i];
        *strip = strip_of_share(assembly->room, share);
        if (strip->length)
            share->width = strip->length;
    }
}

static void assembly_paste_standing(struct assembly *assembly) {
    size_t end = 0;
    for (size_t i = 0; i < assembly->shares.count; i++) {
        const struct share *share = &assembly->shares.items[i];
        const struct strip *strip = &assembly->strips[i];
        bool folds = share->x < end;
        if (strip->length && folds) {
            assembly->line.cells[share->x].point = true;
            assembly->line.cells[share->x].colon = strip->cells[0].colon;
        }
        for (bool is_gap = share->x <= end + room_widest_gap(assembly->room);
             is_gap && end < share->x; end++)
            assembly->line.cells[end] = room_gap_cell(assembly->room);
        if (strip->length)
            strip_paste(&assembly->line, share->x + folds, strip, folds, strip->length);
        end = MAX(end, share->x + share->width);
    }
}

/* A row of dots leads the eye. Anything else that numbers have would become part of one. */
static bool share_passes_for_number(const struct share *share, const struct room *room) {
    bool has_dots = line_has_dots(room_line(room));
    if (share->role == ROLE_BAR)
        return !has_dots || share->part.unknown;
    AUTO_LETTERS letters = room_shape(room, share->part.text, true);
    bool has_room = share->width >= 2 * room_pitch(room) + 2 * room_widest_gap(room);
    if (letters.count == 1 && letters.items[0].glyph == '.' && has_dots && has_room)
        return false;
    for (size_t i = 0; i < letters.count; i++)
        if (letter_may_be_in_number(letters.items[i]))
            return true;
    return false;
}

/* The cells that a bar or a fill leaves blank towards its neighbour on one side. */
static size_t assembly_margin(const struct assembly *assembly, const struct share *share,
                              int side) {
    const struct room *room = assembly->room;
    const struct share *first = assembly->shares.items, *other = share;
    do {
        if (other == (side < 0 ? first : first + assembly->shares.count - 1))
            return 0;
        other += side;
    } while (other->width <
             (share_stretches(other) ? room_pitch(room) + room_widest_gap(room) : 1));
    if (share_stretches(other))
        return room_line(room)->raster && side > 0 ? room_widest_gap(room) : 0;
    bool has_number = side < 0 ? share_ends_with_number(other) : share_starts_with_number(other);
    bool keeps_away = has_number && share_passes_for_number(share, room);
    return room_widest_gap(room) + (keeps_away ? room_pitch(room) : 0);
}

static void assembly_draw_stretcher(struct assembly *assembly, const struct share *share) {
    size_t left = assembly_margin(assembly, share, -1), right = assembly_margin(assembly, share, 1);
    if (share->width <= left + right)
        return;
    struct room room = room_with_width(assembly->room, share->width - left - right);
    struct strip strip = strip_of_part(&room, &share->part);
    if (strip.length <= room.width)
        strip_paste(&assembly->line, share->x + left, &strip, 0, strip.length);
    free(strip.cells);
}

/* The line, with `moving` in the place of the scroller. */
static struct strip assembly_splice(const struct assembly *assembly, const struct strip *moving) {
    const struct strip *line = &assembly->line;
    size_t head = assembly->scroller->x, end = head + assembly->scroller->width;
    size_t extra = moving->length - MIN(moving->length, assembly->scroller->width);
    size_t spare = extra ? MAX(assembly->room->width, line->length) - line->length : 0;
    struct strip strip = strip_new(assembly->room, line->length + extra + spare);
    strip_paste(&strip, 0, line, 0, head);
    strip_paste(&strip, head, moving, 0, moving->length);
    strip_paste(&strip, end + extra, line, end, line->length);
    strip_align(&strip, assembly->room);
    if (extra) {
        strip.head = head;
        strip.tail = line->length - end + spare;
        strip.lead = moving->lead;
        strip.trail = moving->trail;
        strip.wording = moving->wording;
    }
    return strip;
}

static void assembly_add_scroller(const struct assembly *assembly, struct flow *flow) {
    struct room room = room_with_width(assembly->room, assembly->scroller->width);
    flow_set_part(flow, &room, &assembly->scroller->part);
    for (size_t i = 0; i < flow->strip_count; i++) {
        struct strip moving = flow->strips[i];
        flow->strips[i] = assembly_splice(assembly, &moving);
        free(moving.cells);
    }
}

/* With all that it wants, or too little to scroll in, it stands like the others. */
static void assembly_settle_scroller(struct assembly *assembly) {
    struct share *scroller = assembly->scroller;
    if (!scroller || (share_is_cut(scroller) && scroller->width >= scroller->least[CUT_STRINGS]))
        return;
    assembly->strips[scroller - assembly->shares.items] = strip_of_share(assembly->room, scroller);
    assembly->scroller = NULL;
}

static void assembly_build(struct assembly *assembly, struct flow *flow) {
    struct shares *shares = &assembly->shares;
    assembly_draw_standing(assembly);
    size_t width = shares_place(shares, assembly->room, assembly->scroller);
    assembly->line = strip_new(assembly->room, width);
    assembly_settle_scroller(assembly);
    assembly_paste_standing(assembly);
    for (size_t i = 0; i < shares->count; i++) {
        if (share_stretches(&shares->items[i]))
            assembly_draw_stretcher(assembly, &shares->items[i]);
        flow->live |= shares->items[i].role == ROLE_LIVE;
        free(assembly->strips[i].cells);
    }
    if (assembly->scroller) {
        assembly_add_scroller(assembly, flow);
        free(assembly->line.cells);
        return;
    }
    strip_align(&assembly->line, assembly->room);
    flow_add_strip(flow, assembly->line);
}

/* It moves in from one edge and out at the other, so that it never rests on part of a number. */
static void assembly_build_moving(struct assembly *assembly, struct flow *flow, size_t width) {
    const struct room *line = assembly->room, room = room_with_width(line, width);
    assembly->room = &room;
    assembly_build(assembly, flow);
    assembly->room = line;
    struct strip *strip = flow->strips;
    strip->indent = 0;
    strip->lead = strip->trail = line->width;
    for (size_t i = 0; i < assembly->shares.count; i++)
        strip->wording = 31 * strip->wording + assembly->strips[i].wording;
}

static void flow_share_line(struct flow *flow, const struct room *room, const struct item *item) {
    struct assembly assembly = {.room = room};
    shares_measure(&assembly.shares, room, item);
    size_t width = room_is_peephole(room) ? shares_full_width(&assembly.shares, room) : 0;
    if (width > room->width)
        assembly_build_moving(&assembly, flow, width);
    else if (shares_fit(&assembly.shares, room, &assembly.scroller))
        assembly_build(&assembly, flow);
    else
        flow_add_strip(flow, strip_of_dashes(room));
    shares_free(&assembly.shares);
}

void flow_set_parts(struct flow *flow, const struct room *room, const struct item *item) {
    if (item->part_count != 1) {
        flow_share_line(flow, room, item);
    } else if (line_takes_text(room_line(room))) {
        flow_set_part(flow, room, item->parts);
    } else {
        struct part part = part_for_leds(item->parts);
        flow_set_part(flow, room, &part);
    }
}
