#include "daemon/content/motion.h"

#include <string.h>

#include "protocols/core/fonts/dot_font.h"

void view_reset(struct view *view) {
    layout_clear(&view->layout);
    *view = (struct view){view->device, view->scroll_step, .layout.lifetime = ENDLESS};
}

static bool view_blinks_by_frames(const struct view *view) {
    return view->layout.blink && view->layout.used_lines && !view->device->panel.blinks;
}

/* The flow that a line shows, and the line's slot in it. False if there is none. */
static bool view_find_flow(const struct view *view, unsigned line, size_t *index, size_t *slot) {
    *index = layout_shows(&view->layout, TEXT_FLOW, line) ? TEXT_FLOW : line;
    const struct flow *flow = &view->layout.flows[*index];
    for (*slot = 0; *slot < flow->line_count; ++*slot)
        if (flow->lines[*slot] == line)
            return true;
    return false;
}

/* The row that a line shows now, and whether the device could be left to scroll it. */
static const struct row *view_row(const struct view *view, unsigned line, bool *marquee_allowed) {
    static const struct row empty;
    size_t index, slot;
    *marquee_allowed = false;
    if (!view_find_flow(view, line, &index, &slot))
        return &empty;
    const struct flow *flow = &view->layout.flows[index];
    const struct row *row = flow_row(flow, view->pagers[index].sheet, slot);
    *marquee_allowed = !flow->live && flow_sheet_count(flow) == 1 && !view->layout.blink &&
                       row_suits_marquee(view->device, line, row);
    return row;
}

static bool view_has_marquee(const struct view *view) {
    for (unsigned line = 0; line < MAX_LINES; line++)
        if (view->tracks[line].marquee)
            return true;
    return false;
}

static void view_start_track(struct view *view, unsigned line) {
    const struct panel *panel = &view->device->panel;
    bool marquee;
    const struct row *row = view_row(view, line, &marquee);
    marquee = marquee && !view_has_marquee(view);
    usec_t step = marquee ? panel->marquee_step : view->scroll_step;
    if (panel->lines[line].kind == LINE_MATRIX)
        step /= DOT_FONT_WIDTH + 1; /* it moves by dots, at the same letters a second */
    track_start(&view->tracks[line], &panel->lines[line], row, MAX(step, MSEC), marquee);
}

static void view_update_pager(struct view *view, size_t index) {
    const struct flow *flow = &view->layout.flows[index];
    struct pager *pager = &view->pagers[index];
    size_t sheets = flow_sheet_count(flow);
    if (sheets == 1)
        *pager = (struct pager){0};
    else if (pager->wording != flow->wording || pager->sheet >= sheets)
        *pager = (struct pager){flow->wording, .since = NEVER, .passed = view->finishing};
}

void view_update(struct view *view, struct layout *layout) {
    unsigned line_count = view->device->panel.line_count;
    layout_clear(&view->layout);
    view->layout = *layout;
    *layout = (struct layout){0};
    for (size_t index = 0; index < FLOW_COUNT; index++)
        view_update_pager(view, index);
    for (unsigned line = 0; line < MAX_LINES; line++) {
        struct track *track = &view->tracks[line];
        bool marquee_allowed;
        const struct row *row = view_row(view, line, &marquee_allowed);
        if (line < line_count && track_continues_with(track, row, marquee_allowed))
            track->row = row;
        else
            *track = (struct track){0};
    }
    /* Only now is it known whether the marquee is free. */
    for (unsigned line = 0; line < line_count; line++)
        if (!view->tracks[line].row) {
            view_start_track(view, line);
            view->tracks[line].passed = view->finishing;
        }
}

static bool view_rows_are_finished(const struct view *view, size_t index, usec_t now) {
    const struct flow *flow = &view->layout.flows[index];
    for (size_t slot = 0; slot < flow->line_count; slot++)
        if (layout_shows(&view->layout, index, flow->lines[slot]) &&
            !track_is_finished(&view->tracks[flow->lines[slot]], now))
            return false;
    return true;
}

static bool pager_is_due(const struct pager *pager, usec_t now) {
    return pager->since != NEVER && now >= pager->since + SHEET_TIME;
}

static bool view_flow_is_finished(const struct view *view, size_t index, usec_t now) {
    const struct pager *pager = &view->pagers[index];
    size_t last = flow_sheet_count(&view->layout.flows[index]) - 1;
    bool at_end = last == 0 || (pager->sheet == 0 && pager->passed) ||
                  (pager->sheet == last && pager_is_due(pager, now));
    return at_end && view_rows_are_finished(view, index, now);
}

bool view_is_finished(const struct view *view, usec_t now) {
    for (size_t index = 0; index < FLOW_COUNT; index++)
        if (!view_flow_is_finished(view, index, now))
            return false;
    return true;
}

static void view_turn_sheet(struct view *view, size_t index, usec_t now) {
    const struct flow *flow = &view->layout.flows[index];
    struct pager *pager = &view->pagers[index];
    pager->sheet = (pager->sheet + 1) % flow_sheet_count(flow);
    pager->passed = pager->sheet == 0;
    pager->since = now;
    for (size_t slot = 0; slot < flow->line_count; slot++)
        if (layout_shows(&view->layout, index, flow->lines[slot]))
            view_start_track(view, flow->lines[slot]);
}

static usec_t view_advance_flow(struct view *view, size_t index, usec_t now) {
    const struct flow *flow = &view->layout.flows[index];
    struct pager *pager = &view->pagers[index];
    bool finishing = view->finishing;
    usec_t next = NEVER;
    if (flow_sheet_count(flow) > 1 && !(finishing && view_flow_is_finished(view, index, now))) {
        if (pager->since == NEVER)
            pager->since = now;
        if (pager_is_due(pager, now) && view_rows_are_finished(view, index, now))
            view_turn_sheet(view, index, now);
        if (pager_is_due(pager, now))
            finishing = true;
        else
            next = pager->since + SHEET_TIME;
    }
    for (size_t slot = 0; slot < flow->line_count; slot++)
        if (layout_shows(&view->layout, index, flow->lines[slot])) {
            usec_t due = track_advance(&view->tracks[flow->lines[slot]], now, finishing);
            next = MIN(next, due);
        }
    return next;
}

static usec_t view_advance_blink(struct view *view, usec_t now) {
    if (!view_blinks_by_frames(view)) {
        view->blinks_at = 0;
        view->dark = false;
        return NEVER;
    }
    if (now >= view->blinks_at) {
        view->dark = view->blinks_at && !view->dark;
        view->blinks_at = now + BLINK_TIME;
    }
    return view->blinks_at;
}

usec_t view_draw(struct view *view, usec_t now, bool finishing, struct frame *frame) {
    view->finishing = finishing;
    usec_t next = view_advance_blink(view, now);
    for (size_t index = 0; index < FLOW_COUNT; index++) {
        usec_t due = view_advance_flow(view, index, now);
        next = MIN(next, due);
    }
    if (view->dark)
        return next;
    for (unsigned line = 0; line < view->device->panel.line_count; line++)
        track_draw(&view->tracks[line], line, now, frame);
    memcpy(frame->graphs, view->layout.graphs, sizeof frame->graphs);
    frame->blink = view->layout.blink && view->device->panel.blinks;
    return next;
}
