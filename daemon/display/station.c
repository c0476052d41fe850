/* A display as its port sees it: the jobs that it has, and what comes of them. */
#include <stdlib.h>
#include <string.h>

#include "daemon/display/internal.h"

/* Readings have topics of their own, so the whole state follows them only slowly. */
#define READING_STATE_DELAY (10 * SECOND)
/* A fault is news again once the display has been well for this long, not each time it flaps. */
#define STEADY_TIME (60 * SECOND)

static void set_availability(struct display *display, enum availability availability) {
    display->availability = availability;
    display_emit(display, EVENT_AVAILABILITY);
    display_announce(display, 0);
}

static void go_online(struct display *display) {
    bool again = display->online_at != 0;
    display->statistics.reconnects += again;
    log_once(&display->faults, LOG_INFO, display->config->name, again ? "online again" : "online");
    display->online_at = clock_now();
    free(display->error);
    display->error = NULL;
    set_availability(display, AVAILABILITY_ONLINE);
}

static void note_reason(struct display *display, const char *reason) {
    if (display->error && strcmp(display->error, reason) == 0)
        return;
    if (display_is_online(display) && clock_now() > display->online_at + STEADY_TIME)
        log_forget(&display->faults);
    log_once(&display->faults, LOG_WARNING, display->config->name, "offline: %s", reason);
    free(display->error);
    display->error = must_copy_text(reason);
    display->revision++;
    display_announce(display, 0);
}

static void on_unreachable(void *owner, const char *reason) {
    struct display *display = owner;
    struct problem problem;
    note_reason(display, reason);
    if (display->availability == AVAILABILITY_OFFLINE) {
        timer_soon(&display->painter.render_timer);
        return;
    }
    set_availability(display, AVAILABILITY_OFFLINE);
    problem_set(&problem, PROBLEM_OFFLINE, "the display is offline: %s", reason);
    keypad_cancel_holds(&display->keypad);
    painter_go_dark(display);
    painter_touch(display);
    tickets_postpone(&display->tickets);
    actions_fail_all(display, &problem);
}

static bool begin_frame(struct display *display, struct job *job) {
    return display->painter.dirty && painter_begin(display, job);
}

static bool begin_action(struct display *display, struct job *job) {
    return display->painter.trusted && !display->winding_down && actions_begin(display, job);
}

static void note_job(struct display *display, struct job *job, bool is_action) {
    job->settings = &display->painter.drawing_settings;
    display->job = *job;
    display->job_is_action = is_action;
}

/* Frames and actions take turns, so that a flood of one does not starve the other. */
static bool next_command(void *owner, struct job *job) {
    struct display *display = owner;
    bool is_action = !display->frame_goes_first && begin_action(display, job);
    if (!is_action && !begin_frame(display, job)) {
        is_action = begin_action(display, job);
        if (!is_action)
            return false;
    }
    display->frame_goes_first = is_action;
    note_job(display, job, is_action);
    return true;
}

static struct poll_time poll_time(void *owner) {
    const struct display *display = owner;
    if (display->winding_down || !display->painter.trusted)
        return (struct poll_time){NEVER, NEVER};
    return sensors_poll_time(&display->sensors);
}

static void next_poll(void *owner, struct job *job) {
    struct display *display = owner;
    sensors_next_poll(&display->sensors, job);
    note_job(display, job, false);
}

static void on_finished(void *owner, enum job_outcome outcome, const struct dialog *dialog) {
    struct display *display = owner;
    const struct job *job = &dialog->job;
    display->job = (struct job){0};
    display_report_losses(display);
    if (job->kind == JOB_READ && outcome == OUTCOME_REFUSED) {
        sensors_note_refusal(&display->sensors, job->sensor, dialog->problem.message);
        display->revision++;
    }
    if (display->job_is_action)
        actions_finish(display, outcome, dialog);
    if (job->kind != JOB_DRAW)
        return;
    if (outcome == OUTCOME_DONE && !display_is_online(display))
        go_online(display);
    painter_finish(display, outcome == OUTCOME_DONE);
}

static void note_reading(struct display *display, unsigned sensor, double value) {
    bool asked = display->job.asked && display->job.sensor == sensor;
    bool first = !display_reading(display, sensor)->valid;
    if (!asked && !display_polls_sensor(display, sensor))
        return;
    display->revision++;
    if (sensors_note(&display->sensors, sensor, value, asked)) {
        events_emit(&(struct event){.kind = EVENT_SENSOR, .display = display, .index = sensor});
        display_announce(display, first ? 0 : READING_STATE_DELAY);
    }
    if (display_capabilities(display)->sensors[sensor].kind == SENSOR_LIGHT)
        display->share_light(display, value);
}

static void on_reported(void *owner, const struct report *report) {
    struct display *display = owner;
    for (unsigned sensor = 0; sensor < MAX_SENSORS && report->sensors >> sensor; sensor++)
        if (report->sensors >> sensor & 1)
            note_reading(display, sensor, report->readings[sensor]);
    for (size_t i = 0; i < report->key_count; i++)
        keypad_note(&display->keypad, report->keys[i]);
    if (report->checked && display->job.kind != JOB_CHECK)
        sensors_postpone_check(&display->sensors);
    if (report->warning[0])
        log_once(&display->warnings, LOG_WARNING, display->config->name, "%s", report->warning);
    if (report->capabilities_changed) {
        content_relayout(display->content);
        painter_touch(display);
        display_emit(display, EVENT_CAPABILITIES);
    }
}

static void on_forgotten(void *owner) {
    painter_forget(owner);
}

static void on_attention(void *owner) {
    struct display *display = owner;
    sensors_hasten_check(&display->sensors);
    display_wake(display);
}

const struct station_ops display_station_ops = {
    .next_command = next_command,
    .poll_time = poll_time,
    .next_poll = next_poll,
    .finished = on_finished,
    .reported = on_reported,
    .forgotten = on_forgotten,
    .unreachable = on_unreachable,
    .attention = on_attention,
};
