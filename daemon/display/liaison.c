#include "daemon/display/liaison.h"

#include <math.h>

static bool next_command(void *owner, struct job *job) {
    const struct liaison *liaison = owner;
    return turns_next_command(liaison->turns, job);
}

static struct poll_time poll_time(void *owner) {
    const struct liaison *liaison = owner;
    return turns_poll_time(liaison->turns);
}

static void next_poll(void *owner, struct job *job) {
    const struct liaison *liaison = owner;
    turns_next_poll(liaison->turns, job);
}

static void on_finished(void *owner, enum job_outcome outcome, const struct dialog *dialog) {
    const struct liaison *liaison = owner;
    attachment_report_losses(liaison->attachment);
    turns_finish(liaison->turns, outcome, dialog);
}

static void note_reading(const struct liaison *liaison, unsigned sensor, double value) {
    const struct job *job = &liaison->turns->job;
    if (sensors_note(liaison->sensors, sensor, value, job->asked && job->sensor == sensor) &&
        liaison->attachment->peer.device.capabilities.sensors[sensor].kind == SENSOR_LIGHT)
        liaison->lit(liaison->context, value);
}

static void on_reported(void *owner, const struct report *report) {
    const struct liaison *liaison = owner;
    for (unsigned sensor = 0; sensor < MAX_SENSORS && report->sensors >> sensor; sensor++)
        if (report->sensors >> sensor & 1)
            note_reading(liaison, sensor, report->readings[sensor]);
    if (report->readings_withdrawn) {
        sensors_withdraw(liaison->sensors, report->warning);
        liaison->lit(liaison->context, NAN);
    }
    for (size_t i = 0; i < report->key_count; i++)
        keypad_note(liaison->keypad, report->keys[i]);
    if (report->checked && liaison->turns->job.kind != JOB_CHECK)
        sensors_postpone_check(liaison->sensors);
    if (report->warning[0])
        attachment_warn(liaison->attachment, report->warning);
    if (report->capabilities_changed) {
        content_relayout(liaison->content);
        painter_touch(liaison->painter);
        announcer_emit(liaison->announcer, EVENT_CAPABILITIES);
    }
}

static void on_forgotten(void *owner) {
    const struct liaison *liaison = owner;
    painter_forget(liaison->painter);
}

static void on_unreachable(void *owner, const char *reason) {
    const struct liaison *liaison = owner;
    struct problem problem;
    if (!availability_go_offline(liaison->availability, reason)) {
        painter_render_soon(liaison->painter);
        return;
    }
    problem_set(&problem, PROBLEM_OFFLINE, "the display is offline: %s", reason);
    keypad_cancel_holds(liaison->keypad);
    painter_go_dark(liaison->painter);
    painter_touch(liaison->painter);
    tickets_postpone(liaison->tickets);
    actions_fail_all(liaison->actions, &problem);
}

const struct peer_ops liaison_ops = {
    .next_command = next_command,
    .poll_time = poll_time,
    .next_poll = next_poll,
    .finished = on_finished,
    .reported = on_reported,
    .forgotten = on_forgotten,
    .unreachable = on_unreachable,
};
