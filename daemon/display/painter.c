/* Keeps what should be on the glass, what is on its way, and what the device has confirmed. */
#include "daemon/display/internal.h"

static void render(struct display *display) {
    struct painter *painter = &display->painter;
    struct rendering rendering =
        content_render(display->content, clock_moment(), &painter->drawing);
    painter->drawing_settings = display_wanted_settings(display);
    if (!painter->drawing_settings.power || painter->glass.active)
        frame_clear(&painter->drawing);
    painter->news |= rendering.turned || rendering.expired;
    display->revision += painter->news;
    timer_at(&painter->render_timer, display->winding_down ? NEVER : rendering.next);
    if (rendering.expired)
        display_emit(display, EVENT_WANTED);
    if (rendering.beep.frequency && display->availability != AVAILABILITY_OFFLINE)
        actions_add_beep(display, rendering.beep);
}

/*
 * Rendering waits until the wire can take the frame, which is all the coalescing there is. Without
 * a wire to wait for, screens still have to take turns and expire.
 */
static void mark_dirty(void *context) {
    struct display *display = context;
    struct painter *painter = &display->painter;
    painter->dirty = true;
    display_wake(display);
    if (display->availability != AVAILABILITY_OFFLINE || painter->in_flight)
        return;
    render(display);
    if (painter->news)
        display_announce(display, 0);
    painter->news = false;
}

static void on_refresh(void *context) {
    struct display *display = context;
    if (display->painter.settings.active)
        return;
    display->painter.repaint = true;
    mark_dirty(display);
}

void painter_init(struct display *display) {
    struct painter *painter = &display->painter;
    frame_clear(&painter->shown);
    timer_init(&painter->render_timer, mark_dirty, display);
    timer_init(&painter->refresh_timer, on_refresh, display);
    painter->dirty = true;
}

void painter_clear(struct painter *painter) {
    timer_stop(&painter->render_timer);
    timer_stop(&painter->refresh_timer);
}

void painter_touch(struct display *display) {
    display->revision++;
    display->painter.news = true;
    mark_dirty(display);
}

void painter_take_back(struct painter *painter, struct override *override) {
    painter->repaint |= override->active;
    override->active = false;
    override->commands++;
}

void painter_hand_over(struct display *display, struct override *override, uint64_t commands) {
    override->active = override->commands == commands;
    display->painter.repaint |= !override->active;
    painter_touch(display);
}

static bool has_changed(const struct display *display) {
    const struct painter *painter = &display->painter;
    return !frame_equal(display_capabilities(display), &painter->drawing, &painter->shown) ||
           !settings_equal(&painter->drawing_settings, &painter->shown_settings);
}

bool painter_begin(struct display *display, struct job *job) {
    struct painter *painter = &display->painter;
    usec_t refresh = display_capabilities(display)->refresh_interval;
    painter->begun++;
    painter->dirty = false;
    render(display);
    tickets_begin_frame(&display->tickets, display->content, painter->drawing_settings.power);
    *job = (struct job){
        .kind = JOB_DRAW,
        .frame = painter->glass.active ? NULL : &painter->drawing,
        .settings = &painter->drawing_settings,
        .repaint = painter->repaint,
    };
    bool whole = painter->repaint || !painter->trusted;
    if (whole && refresh)
        timer_after(&painter->refresh_timer, refresh);
    painter->in_flight = true;
    painter->in_flight_news = painter->news;
    painter->news = painter->repaint = false;
    if (whole || has_changed(display))
        return true;
    painter_finish(display, true);
    return false;
}

void painter_finish(struct display *display, bool confirmed) {
    struct painter *painter = &display->painter;
    painter->in_flight = false;
    if (!confirmed) {
        painter->news |= painter->in_flight_news;
        tickets_retry_frame(&display->tickets);
        return;
    }
    painter->trusted = true;
    painter->confirmed = painter->begun;
    if (has_changed(display)) {
        painter->shown = painter->drawing;
        painter->shown_settings = painter->drawing_settings;
        display_emit(display, EVENT_FRAME);
    }
    if (painter->in_flight_news)
        display_announce(display, 0);
    tickets_confirm_frame(&display->tickets);
}

void painter_forget(struct display *display) {
    struct painter *painter = &display->painter;
    painter->news |= painter->glass.active;
    painter->trusted = painter->glass.active = painter->settings.active = false;
    painter->dirty = true;
}

void painter_go_dark(struct display *display) {
    struct painter *painter = &display->painter;
    frame_clear(&painter->shown);
    painter->shown_settings = (struct settings){0};
    timer_stop(&painter->refresh_timer);
    display_emit(display, EVENT_FRAME);
}
