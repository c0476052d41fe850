#include "daemon/content/layout/layout.h"

#include "daemon/content/layout/bar.h"
#include "daemon/content/layout/number.h"

struct composer {
    struct layout layout;
    struct typesetter setter;
    struct moment now;
    struct losses losses[FLOW_COUNT];
};

bool layout_shows(const struct layout *layout, size_t flow, unsigned line) {
    return flow != TEXT_FLOW || layout->flows[line].line_count == 0;
}

int capabilities_bar_for_text(const struct capabilities *capabilities) {
    int bar = -1;
    for (unsigned line = capabilities->line_count; line-- > 0;) {
        if (line_takes_text(&capabilities->lines[line]))
            return -1;
        if (capabilities->lines[line].kind == LINE_BAR)
            bar = line;
    }
    return bar;
}

static void composer_end_flow(struct composer *composer, size_t flow) {
    composer->losses[flow] = composer->setter.losses;
    composer->setter.losses = (struct losses){0};
}

static void composer_report(const struct composer *composer, const struct loss_report *report) {
    for (size_t flow = 0; flow < FLOW_COUNT; flow++) {
        if (!(report->flows & 1U << flow) || !losses_are_any(&composer->losses[flow]))
            continue;
        AUTO_FREE char *key = flow == TEXT_FLOW
                                  ? must_format("%stext", report->prefix)
                                  : must_format("%sline%zu", report->prefix, flow + 1);
        losses_report(&composer->losses[flow], key, report->warnings);
    }
}

/* On a line that takes no text, a number is a bar and all else is blank. */
static struct item item_for_leds(const struct item *item) {
    struct item bar = {.kind = ITEM_BAR, .number = item->number};
    if (item->kind == ITEM_SEGMENTS)
        return *item;
    if (item->kind == ITEM_BAR || item->kind == ITEM_VALUE ||
        (item->kind == ITEM_TEXT && parse_number(item->text, &bar.number)))
        return bar;
    return (struct item){.kind = ITEM_NONE};
}

static void composer_fill(struct composer *composer, struct flow *flow, const struct item *item) {
    struct typesetter *setter = &composer->setter;
    unsigned line = flow->lines[0];
    char text[MAX_LIVE_TEXT];
    switch (item->unknown ? ITEM_VALUE : item->kind) {
    case ITEM_TEXT:
        flow_set_text(flow, setter, item->text, true);
        break;
    case ITEM_CLOCK:
    case ITEM_COUNTDOWN:
        live_format(item, composer->now, text, &composer->layout.lifetime);
        flow->live = true;
        flow_set_text(flow, setter, text, true);
        break;
    case ITEM_VALUE:
        flow_add_strip(flow, strip_of_value(setter, line, item));
        break;
    case ITEM_BAR:
        flow_add_strip(flow, strip_of_bar(setter, line, item->number));
        break;
    case ITEM_SEGMENTS:
        flow_add_strip(flow, strip_of_patterns(typesetter_line(setter, line), item->patterns,
                                               item->pattern_count));
        break;
    case ITEM_GRAPHS:
        composer->layout.graphs[line] = item->graphs;
        break;
    case ITEM_NONE:
        break;
    }
}

static void composer_add_item(struct composer *composer, unsigned line, const struct item *given) {
    if (given->kind == ITEM_NONE)
        return;
    struct item item =
        line_takes_text(typesetter_line(&composer->setter, line)) ? *given : item_for_leds(given);
    struct flow *flow = &composer->layout.flows[line];
    flow->lines[flow->line_count++] = line;
    composer_fill(composer, flow, &item);
    if (item.kind != ITEM_NONE && item.kind != ITEM_TEXT)
        composer->layout.used_lines |= 1U << line; /* even an empty bar says something */
    composer_end_flow(composer, line);
}

static void composer_add_text(struct composer *composer, char *text) {
    const struct capabilities *capabilities = &composer->setter.device->capabilities;
    struct flow *flow = &composer->layout.flows[TEXT_FLOW];
    int bar = capabilities_bar_for_text(capabilities);
    if (bar >= 0 && layout_shows(&composer->layout, TEXT_FLOW, bar))
        composer_add_item(composer, bar, &(struct item){.kind = ITEM_TEXT, .text = text});
    for (unsigned line = 0; line < capabilities->line_count; line++)
        if (line_takes_text(&capabilities->lines[line]))
            flow->lines[flow->line_count++] = line;
    if (flow->line_count)
        flow_set_text(flow, &composer->setter, text, false);
    composer_end_flow(composer, TEXT_FLOW);
}

/* Also drops the last strips if they show nothing, so that no empty screenful takes a turn. */
static void layout_note_used_lines(struct layout *layout, size_t index) {
    struct flow *flow = &layout->flows[index];
    size_t needed = 0;
    for (size_t i = 0; i < flow->strip_count; i++) {
        unsigned line = flow->lines[i % flow->line_count];
        if (layout_shows(layout, index, line) && !strip_is_blank(&flow->strips[i])) {
            layout->used_lines |= 1U << line;
            needed = i + 1;
        }
    }
    flow_keep_strips(flow, needed);
}

static void composer_add_slide(struct composer *composer, const struct slide *slide) {
    for (unsigned line = 0; line < composer->setter.device->capabilities.line_count; line++)
        composer_add_item(composer, line, &slide->lines[line]);
    if (slide->text)
        composer_add_text(composer, slide->text);
}

/* Lays the slide out anew. Ranks after `rank` get no glyph, so it takes what those before left. */
static void composer_serve(struct composer *composer, const struct slide *slide, enum rank rank) {
    composer->setter.ration.waiting_ranks = RANK_COUNT - 1 - rank;
    composer->setter.ration.words_refused = 0;
    layout_clear(&composer->layout);
    composer_add_slide(composer, slide);
}

/* All words are in capitals if that keeps more of them in their own script. */
static void composer_serve_words(struct composer *composer, const struct slide *slide) {
    struct ration *ration = &composer->setter.ration, before = *ration;
    composer_serve(composer, slide, RANK_WORD);
    if (ration->words_refused == 0)
        return;
    struct ration as_typed = *ration;
    *ration = before;
    ration->capitals = true;
    composer_serve(composer, slide, RANK_WORD);
    if (ration->words_refused >= as_typed.words_refused)
        *ration = as_typed;
}

_Static_assert(RANK_WORD + 1 < RANK_COUNT, "the layout that stays is not a trial of capitals");

static void composer_share_glyphs(struct composer *composer, const struct slide *slide) {
    composer->setter.ration = (struct ration){0};
    for (enum rank rank = 0; rank < RANK_COUNT; rank++) {
        if (rank == RANK_WORD)
            composer_serve_words(composer, slide);
        else
            composer_serve(composer, slide, rank);
    }
}

struct layout layout_slide(const struct device *device, const struct slide *slide,
                           struct moment now, const struct loss_report *report) {
    struct composer composer = {
        .layout.lifetime = ENDLESS,
        .setter = {.device = device, .align = slide->align, .overflow = slide->overflow},
        .now = now,
    };
    composer_add_slide(&composer, slide);
    if (composer.setter.ration.ran_out)
        composer_share_glyphs(&composer, slide);
    if (report)
        composer_report(&composer, report);
    composer.layout.blink = slide->blink;
    for (size_t flow = 0; flow < FLOW_COUNT; flow++)
        layout_note_used_lines(&composer.layout, flow);
    return composer.layout;
}

void layout_clear(struct layout *layout) {
    for (size_t flow = 0; flow < FLOW_COUNT; flow++)
        flow_keep_strips(&layout->flows[flow], 0);
    *layout = (struct layout){.lifetime = ENDLESS};
}
