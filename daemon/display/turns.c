#include "daemon/display/turns.h"

static bool begin_frame(struct turns *turns, struct job *job) {
    return turns->painter->dirty && painter_begin(turns->painter, job);
}

static bool may_do_more_than_draw(const struct turns *turns) {
    return turns->painter->trusted && !turns->availability->winding_down;
}

static bool begin_action(struct turns *turns, struct job *job) {
    return may_do_more_than_draw(turns) && actions_begin(turns->actions, job);
}

static void note_job(struct turns *turns, struct job *job, bool is_action) {
    job->settings = &turns->painter->drawing_settings;
    turns->job = *job;
    turns->job_is_action = is_action;
}

/* Frames and actions take turns, so that a flood of one does not starve the other. */
bool turns_next_command(struct turns *turns, struct job *job) {
    bool is_action = !turns->frame_goes_first && begin_action(turns, job);
    if (!is_action && !begin_frame(turns, job)) {
        is_action = begin_action(turns, job);
        if (!is_action)
            return false;
    }
    turns->frame_goes_first = is_action;
    note_job(turns, job, is_action);
    return true;
}

struct poll_time turns_poll_time(const struct turns *turns) {
    if (!may_do_more_than_draw(turns))
        return (struct poll_time){NEVER, NEVER};
    return sensors_poll_time(turns->sensors);
}

void turns_next_poll(struct turns *turns, struct job *job) {
    sensors_next_poll(turns->sensors, job);
    note_job(turns, job, false);
}

void turns_finish(struct turns *turns, enum job_outcome outcome, const struct dialog *dialog) {
    const struct job *job = &dialog->job;
    turns->job = (struct job){0};
    if (job->kind == JOB_READ && outcome == OUTCOME_REFUSED)
        sensors_note_refusal(turns->sensors, job->sensor, dialog->problem.message);
    if (turns->job_is_action)
        actions_finish(turns->actions, outcome, dialog);
    if (job->kind != JOB_DRAW)
        return;
    if (outcome != OUTCOME_DONE) {
        painter_fail(turns->painter, outcome, &dialog->problem);
        return;
    }
    if (!availability_is_online(turns->availability))
        availability_go_online(turns->availability);
    painter_confirm(turns->painter);
}
