#include "daemon/display/painter.h"

#include <stdlib.h>

static struct rendering render_content_or_test(struct painter *painter, struct bitmap *dots) {
    const struct device *device = &painter->peer->device;
    struct tester *tester = &painter->tester;
    painter->news |= tester_advance(tester, device);
    if (!tester->running)
        return painter->render(painter->context, &painter->drawing, &painter->drawing_settings);
    painter->render(painter->context, NULL, &painter->drawing_settings);
    test_pattern_draw(device, tester->picture, &painter->drawing, dots, &painter->drawing_settings);
    return (struct rendering){.next = tester->ends_at};
}

static void render(struct painter *painter) {
    struct bitmap test_dots;
    struct rendering rendering = render_content_or_test(painter, &test_dots);
    if (!painter->drawing_settings.power || painter->glass.active)
        frame_clear(&painter->drawing);
    frame_trim_points(&painter->peer->device.capabilities, &painter->drawing);
    painter->drawing.dots =
        bitmap_keep(&painter->drawing_dots,
                    painter->drawing_settings.brightness ? painter->drawing.dots : NULL);
    painter->news |= rendering.turned || rendering.expired;
    if (painter->news)
        announcer_revise(painter->announcer);
    timer_at(&painter->render_timer, painter->availability->winding_down ? NEVER : rendering.next);
    if (rendering.expired)
        announcer_emit(painter->announcer, EVENT_WANTED);
}

/*
 * Rendering waits until the wire can take the frame, which is all the coalescing there is. Without
 * a wire to wait for, screens still have to take turns and expire.
 */
static void mark_dirty(void *context) {
    struct painter *painter = context;
    painter->dirty = true;
    port_wake(painter->peer->port);
    if (!availability_is_offline(painter->availability) || painter->in_flight)
        return;
    render(painter);
    if (painter->news)
        announcer_plan_state(painter->announcer, 0);
    painter->news = false;
}

static void on_refresh(void *context) {
    struct painter *painter = context;
    if (painter->settings.active)
        return;
    painter->repaint = true;
    mark_dirty(painter);
}

void painter_init(struct painter *painter) {
    frame_clear(&painter->shown);
    timer_init(&painter->render_timer, mark_dirty, painter);
    timer_init(&painter->refresh_timer, on_refresh, painter);
    refusals_init(&painter->refusals, painter->peer, mark_dirty, painter);
    painter->dirty = true;
}

void painter_clear(struct painter *painter) {
    refusals_clear(&painter->refusals);
    free(painter->drawing_dots);
    free(painter->shown_dots);
    timer_stop(&painter->render_timer);
    timer_stop(&painter->refresh_timer);
}

void painter_touch(struct painter *painter) {
    announcer_revise(painter->announcer);
    painter->news = true;
    mark_dirty(painter);
}

void painter_render_soon(struct painter *painter) {
    timer_soon(&painter->render_timer);
}

void painter_take_back(struct painter *painter, struct override *override) {
    painter->repaint |= override->active;
    override->active = false;
    override->commands++;
}

void painter_hand_over(struct painter *painter, struct override *override, uint64_t commands) {
    override->active = override->commands == commands;
    painter->repaint |= !override->active;
    painter_touch(painter);
}

void painter_switch_test(struct painter *painter, bool on) {
    painter->tester.running = false;
    if (on)
        tester_start(&painter->tester, &painter->peer->device);
    painter->glass.active = painter->settings.active = false;
    painter->repaint = true;
    painter_touch(painter);
}

void painter_note_buzzing(struct painter *painter) {
    painter->shown_settings.buzzing = true;
}

static bool has_changed(const struct painter *painter) {
    return !frame_equal(&painter->peer->device.capabilities, &painter->drawing, &painter->shown) ||
           !settings_equal(&painter->drawing_settings, &painter->shown_settings);
}

bool painter_begin(struct painter *painter, struct job *job) {
    usec_t refresh = painter->peer->device.capabilities.refresh_interval;
    painter->begun++;
    painter->dirty = false;
    render(painter);
    bool shows_content = painter->drawing_settings.power && !painter->tester.running;
    unsigned withheld_before = painter->withheld;
    painter->withheld = refusals_begin_frame(&painter->refusals, &painter->drawing_settings);
    tickets_begin_frame(painter->tickets, shows_content, painter->refusals.suspects);
    *job = (struct job){
        .kind = JOB_DRAW,
        .frame = painter->glass.active ? NULL : &painter->drawing,
        .settings = &painter->drawing_settings,
        .repaint = painter->repaint,
        .withheld = painter->withheld,
    };
    bool whole = painter->repaint || !painter->trusted;
    if (whole && refresh)
        timer_after(&painter->refresh_timer, refresh);
    painter->in_flight = true;
    painter->in_flight_news = painter->news;
    painter->in_flight_visible = shows_content && job->frame;
    painter->news = painter->repaint = false;
    if (whole || has_changed(painter) || painter->withheld != withheld_before)
        return true;
    painter_confirm(painter);
    return false;
}

void painter_fail(struct painter *painter, enum job_outcome outcome,
                  const struct problem *problem) {
    painter->in_flight = false;
    painter->news |= painter->in_flight_news;
    refusals_fail_frame(&painter->refusals, outcome, problem);
    tickets_retry_frame(painter->tickets);
}

/* Commands that wait for a setting's trial get their result with the frame after it. */
static void pursue_refusals(struct painter *painter) {
    struct refusals *refusals = &painter->refusals;
    if (!setting_set_is_empty(refusals->suspects))
        painter_touch(painter);
    struct setting_set refused = refusals_confirm_frame(refusals, &painter->drawing_settings);
    tickets_refuse(painter->tickets, refused, &refusals->reason);
}

void painter_confirm(struct painter *painter) {
    painter->in_flight = false;
    painter->trusted = true;
    painter->confirmed = painter->begun;
    if (painter->tester.running)
        timer_at(&painter->render_timer, tester_confirm(&painter->tester));
    if (has_changed(painter)) {
        painter->shown = painter->drawing;
        painter->shown.dots = bitmap_keep(&painter->shown_dots, painter->drawing.dots);
        painter->shown_settings = painter->drawing_settings;
        announcer_emit(painter->announcer, EVENT_FRAME);
    }
    if (painter->in_flight_visible)
        painter->seen(painter->context);
    if (painter->in_flight_news)
        announcer_plan_state(painter->announcer, 0);
    pursue_refusals(painter);
    tickets_confirm_frame(painter->tickets);
}

void painter_forget(struct painter *painter) {
    painter->news |= painter->glass.active;
    painter->trusted = painter->glass.active = painter->settings.active = false;
    painter->dirty = true;
}

void painter_go_dark(struct painter *painter) {
    painter->tester.running = false;
    frame_clear(&painter->shown);
    painter->shown_settings = (struct settings){0};
    timer_stop(&painter->refresh_timer);
    announcer_emit(painter->announcer, EVENT_FRAME);
}
