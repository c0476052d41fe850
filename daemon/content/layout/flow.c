#include "daemon/content/layout/flow.h"

#include <stdlib.h>

#include "daemon/content/layout/number.h"

/* Goes through a text strip by strip. Lines may differ, so each has its own spelling of it. */
struct breaker {
    struct flow *flow;
    struct typesetter *setter;
    const char *text;
    const struct room *room; /* the only one; NULL for the whole of each of the flow's lines */
    struct losses losses;    /* from before this text */
    struct letters shaped[MAX_LINES];
    uint32_t place; /* of the first letter that is in no strip yet */
    bool done;
    bool split_word;
};

/* What is left of the paragraph at hand, for the line whose turn it is. */
struct rest {
    struct room room;
    struct letters *letters;
    size_t from, to;
    size_t cut;  /* the first letter that does not fit, or `to` */
    size_t next; /* where the next paragraph starts; beyond the letters if there is none */
};

struct span {
    size_t from, to;
};

void flow_add_strip(struct flow *flow, struct strip strip) {
    flow->strips = must_resize(flow->strips, (flow->strip_count + 1) * sizeof strip);
    flow->strips[flow->strip_count++] = strip;
}

void flow_keep_strips(struct flow *flow, size_t count) {
    while (flow->strip_count > count)
        free(flow->strips[--flow->strip_count].cells);
    if (count == 0) {
        free(flow->strips);
        flow->strips = NULL;
    }
}

size_t flow_screenful_count(const struct flow *flow) {
    return flow->strip_count ? (flow->strip_count - 1) / flow->line_count + 1 : 1;
}

const struct strip *flow_strip(const struct flow *flow, size_t screenful, size_t slot) {
    static const struct strip empty;
    size_t index = screenful * flow->line_count + slot;
    return index < flow->strip_count ? &flow->strips[index] : &empty;
}

static size_t skip_spaces(const struct rest *rest, size_t at) {
    while (at < rest->to && rest->letters->items[at].space)
        at++;
    return at;
}

static size_t trim_spaces(const struct rest *rest, size_t end) {
    while (end > rest->from && rest->letters->items[end - 1].space)
        end--;
    return end;
}

static bool rest_fits(const struct rest *rest) {
    return rest->to <= rest->cut;
}

static bool breaker_is_on_characters(const struct breaker *breaker, unsigned line) {
    enum line_kind kind = typesetter_line(breaker->setter, line)->kind;
    return kind == LINE_CHARACTER || kind == LINE_PIXELS;
}

/* Lines of characters or pixels have the same glyphs, so they share one spelling. */
static struct letters *breaker_letters(struct breaker *breaker, size_t slot,
                                       const struct room *room) {
    const struct flow *flow = breaker->flow;
    if (breaker_is_on_characters(breaker, flow->lines[slot]) &&
        breaker_is_on_characters(breaker, flow->lines[0]))
        slot = 0;
    struct letters *letters = &breaker->shaped[slot];
    if (!letters->source.codes)
        *letters = room_shape(room, breaker->text, breaker->room);
    return letters;
}

static struct rest breaker_rest(struct breaker *breaker) {
    size_t slot = breaker->flow->strip_count % breaker->flow->line_count;
    struct rest rest = {.room = breaker->room
                                    ? *breaker->room
                                    : room_of_line(breaker->setter, breaker->flow->lines[slot],
                                                   breaker->flow->size)};
    rest.letters = breaker_letters(breaker, slot, &rest.room);
    const struct letter *items = rest.letters->items;
    while (rest.from < rest.letters->count && items[rest.from].place < breaker->place)
        rest.from++;
    rest.to = rest.from;
    while (rest.to < rest.letters->count && items[rest.to].glyph != '\n')
        rest.to++;
    rest.next = rest.to + 1;
    rest.cut = room_fit(&rest.room, rest.letters, rest.from, rest.to);
    if (!rest_fits(&rest))
        rest.to = trim_spaces(&rest, rest.to);
    return rest;
}

/* Adds a strip, after which the paragraph goes on at `resume`, if anything is left of it. */
static void breaker_add_strip(struct breaker *breaker, const struct rest *rest, struct strip strip,
                              size_t resume) {
    flow_add_strip(breaker->flow, strip);
    resume = skip_spaces(rest, resume);
    if (resume < rest->to)
        breaker->place = rest->letters->items[resume].place;
    else if (rest->next <= rest->letters->count)
        breaker->place = rest->letters->items[rest->next - 1].place + 1;
    else
        breaker->done = true;
}

static void breaker_add_letters(struct breaker *breaker, const struct rest *rest, size_t end,
                                size_t resume) {
    struct strip strip = strip_of_letters(&rest->room, rest->letters, rest->from, end);
    breaker_add_strip(breaker, rest, strip, resume);
}

/* The number that the line's end would cut, or an empty span at that end. */
static struct span rest_find_cut_number(const struct rest *rest) {
    size_t cut = rest->cut;
    for (size_t from = rest->from, end; from < cut; from = MAX(end, from + 1)) {
        end = letters_number_end(rest->letters, from);
        if (end <= cut)
            continue;
        if (room_holds_code(&rest->room, rest->letters, from, end))
            break;
        return (struct span){from, end};
    }
    return (struct span){cut, cut};
}

static void breaker_clip(struct breaker *breaker, const struct rest *rest) {
    size_t cut = rest->cut;
    for (size_t i = rest_find_cut_number(rest).from; i < cut; i++) {
        struct letter *letter = &rest->letters->items[i];
        bool has_dash = typesetter_has(breaker->setter, rest->room.line, '-');
        *letter = (struct letter){.place = letter->place,
                                  .glyph = has_dash ? '-' : ' ',
                                  .large = has_dash && letter->large};
        breaker->setter->losses.dashed = true;
    }
    breaker->setter->losses.clipped = true;
    breaker_add_letters(breaker, rest, room_fit(&rest->room, rest->letters, rest->from, cut),
                        rest->to);
}

static void breaker_split_word(struct breaker *breaker, const struct rest *rest) {
    struct span number = rest_find_cut_number(rest);
    breaker->split_word = true;
    if (number.from > rest->from)
        breaker_add_letters(breaker, rest, number.from, number.from);
    else
        breaker_add_strip(breaker, rest, strip_of_dashes(&rest->room), number.to);
}

static void breaker_wrap(struct breaker *breaker, const struct rest *rest) {
    size_t word = skip_spaces(rest, rest->from);
    size_t cut = rest->cut;
    bool has_ideographs = room_line(&rest->room)->raster;
    while (cut > word && !rest->letters->items[cut].space &&
           !(has_ideographs && letters_part_without_space(rest->letters, cut)))
        cut--;
    if (cut > word)
        breaker_add_letters(breaker, rest, trim_spaces(rest, cut), cut);
    else if (word > rest->from)
        breaker->place = rest->letters->items[word].place; /* try again without the indent */
    else
        breaker_split_word(breaker, rest);
}

/*
 * On digits, matrices and large lines, a bare number that is too long is treated as a `value`. So
 * is one with a unit, unless that can wrap.
 */
static bool breaker_fit_numeral(struct breaker *breaker, const struct rest *rest,
                                enum overflow overflow) {
    const struct letters *letters = rest->letters;
    if (room_is_for_prose(&rest->room) || breaker->setter->overflow == OVERFLOW_SCROLL)
        return false;
    size_t from = letters_source_index(letters, skip_spaces(rest, rest->from));
    size_t to = letters_source_index(letters, rest->to);
    while (to > from && letters_leave_out(letters, to - 1))
        to -= 1 + (to - 1 > from && letters->source.codes[to - 2] == ' ');
    struct strip strip;
    if (!strip_of_numeral(&rest->room, &letters->source, from, to,
                          overflow != OVERFLOW_WRAP && !breaker->flow->live, &strip))
        return false;
    losses_add_left_out(&breaker->setter->losses, letters, rest->from, rest->to);
    breaker_add_strip(breaker, rest, strip, rest->to);
    return true;
}

static void breaker_step(struct breaker *breaker, enum overflow overflow) {
    struct rest rest = breaker_rest(breaker);
    if (!rest_fits(&rest) && breaker_fit_numeral(breaker, &rest, overflow))
        return;
    if (rest_fits(&rest) || overflow == OVERFLOW_SCROLL)
        breaker_add_letters(breaker, &rest, rest.to, rest.to);
    else if (overflow == OVERFLOW_CLIP)
        breaker_clip(breaker, &rest);
    else
        breaker_wrap(breaker, &rest);
}

/* Starts afresh. Whether the text was done within `most_strips`. */
static bool breaker_run(struct breaker *breaker, enum overflow overflow, size_t most_strips) {
    flow_keep_strips(breaker->flow, 0);
    breaker->setter->losses = breaker->losses;
    breaker->place = 0;
    breaker->done = false;
    while (!breaker->done && breaker->flow->strip_count < most_strips)
        breaker_step(breaker, overflow);
    return breaker->done;
}

static void breaker_fill(struct breaker *breaker, bool may_wrap) {
    struct flow *flow = breaker->flow;
    breaker->losses = breaker->setter->losses;
    if (breaker->setter->overflow != OVERFLOW_AUTO)
        breaker_run(breaker, breaker->setter->overflow, SIZE_MAX);
    else if (!may_wrap || !breaker_run(breaker, OVERFLOW_WRAP, flow->line_count) ||
             breaker->split_word)
        breaker_run(breaker, OVERFLOW_SCROLL, SIZE_MAX);
    const struct characters *source = &breaker->shaped[0].source;
    flow->wording = characters_wording(source, 0, source->count);
    for (size_t slot = 0; slot < flow->line_count; slot++)
        letters_free(&breaker->shaped[slot]);
}

void flow_set_text(struct flow *flow, struct typesetter *setter, const char *text,
                   bool keeps_lines) {
    breaker_fill(&(struct breaker){.flow = flow, .setter = setter, .text = text}, !keeps_lines);
}

void flow_set_line(struct flow *flow, const struct room *room, const char *text) {
    breaker_fill(
        &(struct breaker){.flow = flow, .setter = room->setter, .text = text, .room = room}, true);
}
