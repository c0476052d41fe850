#include "daemon/content/layout/layout.h"

#include "daemon/content/layout/part.h"
#include "daemon/content/layout/sizing.h"
#include "daemon/content/text/words.h"

struct composer {
    struct layout layout;
    struct typesetter setter;
    struct losses losses[FLOW_COUNT];
};

bool layout_shows(const struct layout *layout, size_t flow, unsigned line) {
    return flow != TEXT_FLOW || !(layout->taken_lines >> line & 1);
}

unsigned layout_spare_lines(const struct layout *layout, unsigned line_count) {
    unsigned size = 0;
    for (const struct flow *flow = layout->flows; flow < layout->flows + FLOW_COUNT; flow++) {
        if (flow->strip_count && size && flow->size != size)
            return 0;
        size = flow->strip_count ? flow->size : size;
    }
    unsigned spare = size ? line_count % size : 0;
    return layout->taken_lines >> (line_count - spare) ? 0 : spare;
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

/* Even an empty bar says something. */
static bool item_speaks_when_blank(const struct item *item, const struct line *line) {
    for (size_t i = 0; i < item->part_count; i++) {
        const struct part *part = &item->parts[i];
        enum part_kind kind = line_takes_text(line) ? part->kind : part_for_leds(part).kind;
        if (kind != PART_TEXT && kind != PART_FILL && kind != PART_ICON)
            return true;
    }
    return false;
}

static void composer_add_item(struct composer *composer, const struct slide *slide, unsigned line) {
    struct layout *layout = &composer->layout;
    const struct item *item = &slide->lines[line];
    if (layout->taken_lines >> line & 1) {
        composer->losses[line] = (struct losses){.covered = true};
        return;
    }
    flow_set_item(&layout->flows[line], &composer->setter, slide, line);
    layout->taken_lines |= ((1U << layout->flows[line].size) - 1) << line;
    if (item->kind == ITEM_SINGLE && item->parts->kind == PART_GRAPHS)
        layout->graphs[line] = item->parts->graphs;
    if (item_speaks_when_blank(item, typesetter_line(&composer->setter, line)))
        layout->used_lines |= 1U << line;
    composer_end_flow(composer, line);
}

static void composer_add_text_as_bar(struct composer *composer, char *text, unsigned line) {
    struct part part = {.kind = PART_TEXT, .text = text};
    struct slide slide = {0};
    slide.lines[line] = (struct item){ITEM_SINGLE, .part_count = 1, .parts = &part};
    composer_add_item(composer, &slide, line);
}

static void composer_add_text(struct composer *composer, const struct slide *slide) {
    struct layout *layout = &composer->layout;
    int bar = capabilities_bar_for_text(&composer->setter.device->capabilities);
    if (bar >= 0 && layout_shows(layout, TEXT_FLOW, bar))
        composer_add_text_as_bar(composer, slide->text, bar);
    flow_set_slide_text(&layout->flows[TEXT_FLOW], &composer->setter, slide, layout->taken_lines);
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
    composer->setter.lifetime = ENDLESS;
    for (unsigned line = 0; line < composer->setter.device->capabilities.line_count; line++)
        if (slide->lines[line].kind != ITEM_NONE)
            composer_add_item(composer, slide, line);
    if (slide->text)
        composer_add_text(composer, slide);
}

/* Lays the slide out anew. Ranks after `rank` get no glyph, so it takes what those before left. */
static void composer_serve(struct composer *composer, const struct slide *slide, enum rank rank) {
    struct ration *ration = &composer->setter.ration;
    ration->waiting_ranks = RANK_COUNT - 1 - rank;
    ration->bars = composer->setter.refused_ranks = 0;
    ration->cyrillic.lacks_letter = ration->greek.lacks_letter = false;
    layout_clear(&composer->layout);
    composer_add_slide(composer, slide);
}

static void composer_serve_words(struct composer *composer, const struct slide *slide) {
    struct ration *ration = &composer->setter.ration;
    size_t taken = ration->count;
    do {
        ration->count = taken;
        composer_serve(composer, slide, RANK_WORD);
    } while (scripts_step_down(ration));
}

/* A rank that wants nothing needs no layout of its own. */
static void composer_share_glyphs(struct composer *composer, const struct slide *slide) {
    struct ration *ration = &composer->setter.ration;
    ration->count = 0;
    composer_serve(composer, slide, 0);
    for (enum rank rank = 1; rank < RANK_COUNT; rank++) {
        if (rank == RANK_WORD && (ration->cyrillic.lacks_letter || ration->greek.lacks_letter))
            composer_serve_words(composer, slide);
        else if (composer->setter.refused_ranks >> rank & 1)
            composer_serve(composer, slide, rank);
    }
}

/* While there are custom glyphs for all who ask, ranks do not matter. */
static void composer_compose(struct composer *composer, const struct slide *slide) {
    struct typesetter *setter = &composer->setter;
    composer_add_slide(composer, slide);
    while (!setter->refused_ranks && scripts_step_down(&setter->ration)) {
        setter->ration.count = 0;
        composer_serve(composer, slide, RANK_COUNT - 1);
    }
    if (setter->refused_ranks)
        composer_share_glyphs(composer, slide);
}

struct layout layout_slide(const struct device *device, const struct slide *slide,
                           struct moment now, const struct loss_report *report) {
    struct composer composer = {.setter = {.device = device, .now = now}};
    composer_compose(&composer, slide);
    if (report)
        composer_report(&composer, report);
    composer.layout.lifetime = composer.setter.lifetime;
    composer.layout.blink = slide->blink;
    for (size_t flow = 0; flow < FLOW_COUNT; flow++)
        if (composer.layout.flows[flow].strips)
            layout_note_used_lines(&composer.layout, flow);
    return composer.layout;
}

void layout_clear(struct layout *layout) {
    for (size_t flow = 0; flow < FLOW_COUNT; flow++)
        if (layout->flows[flow].strips)
            flow_keep_strips(&layout->flows[flow], 0);
    *layout = (struct layout){.lifetime = ENDLESS};
}
