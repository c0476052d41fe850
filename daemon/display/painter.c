/* Keeps what should be on the glass, what is on its way, and what the device has confirmed. */
#include "daemon/display/internal.h"

static void render(struct display *display) {
    struct canvas *canvas = &display->canvas;
    struct rendering rendering = content_render(display->content, clock_moment(), &canvas->drawing);
    canvas->drawing_settings = display_wanted_settings(display);
    if (!canvas->drawing_settings.power || canvas->glass.active)
        frame_clear(&canvas->drawing);
    canvas->news |= rendering.turned || rendering.expired;
    display->revision += canvas->news;
    timer_at(&canvas->render_timer, display->winding_down ? NEVER : rendering.next);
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
    struct canvas *canvas = &display->canvas;
    canvas->dirty = true;
    display_wake(display);
    if (display->availability != AVAILABILITY_OFFLINE || canvas->in_flight)
        return;
    render(display);
    if (canvas->news)
        display_announce(display, 0);
    canvas->news = false;
}

static void on_refresh(void *context) {
    struct display *display = context;
    if (display->canvas.settings.active)
        return;
    display->canvas.repaint = true;
    mark_dirty(display);
}

void canvas_init(struct display *display) {
    struct canvas *canvas = &display->canvas;
    frame_clear(&canvas->shown);
    timer_init(&canvas->render_timer, mark_dirty, display);
    timer_init(&canvas->refresh_timer, on_refresh, display);
    canvas->dirty = true;
}

void canvas_clear(struct canvas *canvas) {
    timer_stop(&canvas->render_timer);
    timer_stop(&canvas->refresh_timer);
}

void canvas_touch(struct display *display) {
    display->revision++;
    display->canvas.news = true;
    mark_dirty(display);
}

void canvas_take_back(struct canvas *canvas, struct override *override) {
    canvas->repaint |= override->active;
    override->active = false;
    override->commands++;
}

void canvas_hand_over(struct display *display, struct override *override, uint64_t commands) {
    override->active = override->commands == commands;
    display->canvas.repaint |= !override->active;
    canvas_touch(display);
}

static bool has_changed(const struct display *display) {
    const struct canvas *canvas = &display->canvas;
    return !frame_equal(display_panel(display), &canvas->drawing, &canvas->shown) ||
           !settings_equal(&canvas->drawing_settings, &canvas->shown_settings);
}

bool canvas_begin(struct display *display, struct job *job) {
    struct canvas *canvas = &display->canvas;
    usec_t refresh = display_panel(display)->refresh_interval;
    canvas->begun++;
    canvas->dirty = false;
    render(display);
    tickets_begin_frame(&display->tickets, display->content, canvas->drawing_settings.power);
    *job = (struct job){
        .kind = JOB_DRAW,
        .frame = canvas->glass.active ? NULL : &canvas->drawing,
        .settings = &canvas->drawing_settings,
        .repaint = canvas->repaint,
    };
    bool whole = canvas->repaint || !canvas->trusted;
    if (whole && refresh)
        timer_after(&canvas->refresh_timer, refresh);
    canvas->in_flight = true;
    canvas->in_flight_news = canvas->news;
    canvas->news = canvas->repaint = false;
    if (whole || has_changed(display))
        return true;
    canvas_finish(display, true);
    return false;
}

void canvas_finish(struct display *display, bool confirmed) {
    struct canvas *canvas = &display->canvas;
    canvas->in_flight = false;
    if (!confirmed) {
        canvas->news |= canvas->in_flight_news;
        tickets_retry_frame(&display->tickets);
        return;
    }
    canvas->trusted = true;
    canvas->confirmed = canvas->begun;
    if (has_changed(display)) {
        canvas->shown = canvas->drawing;
        canvas->shown_settings = canvas->drawing_settings;
        display_emit(display, EVENT_FRAME);
    }
    if (canvas->in_flight_news)
        display_announce(display, 0);
    tickets_confirm_frame(&display->tickets);
}

void canvas_forget(struct display *display) {
    struct canvas *canvas = &display->canvas;
    canvas->news |= canvas->glass.active;
    canvas->trusted = canvas->glass.active = canvas->settings.active = false;
    canvas->dirty = true;
}

void canvas_go_dark(struct display *display) {
    struct canvas *canvas = &display->canvas;
    frame_clear(&canvas->shown);
    canvas->shown_settings = (struct settings){0};
    timer_stop(&canvas->refresh_timer);
    display_emit(display, EVENT_FRAME);
}
