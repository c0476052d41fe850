#include "daemon/display/actions.h"

#include <stdlib.h>

enum { MAX_ATTEMPTS = 3 };

struct action {
    struct list_node node;
    struct job job; /* a JOB_DRAW is the first frame of the test, or the first behind it */
    bool starts_test;
    struct ticket *ticket; /* or NULL */
    uint64_t after_frame;
    uint64_t glass_commands, settings_commands;
    unsigned attempts;
};

void actions_silence(struct actions *actions) {
    timer_stop(&actions->buzz_timer);
    if (!actions->buzzing)
        return;
    actions->buzzing = false;
    painter_touch(actions->painter);
}

static void on_beep_end(void *actions) {
    actions_silence(actions);
}

void actions_init(struct actions *actions) {
    timer_init(&actions->buzz_timer, on_beep_end, actions);
}

void actions_clear(struct actions *actions) {
    timer_stop(&actions->buzz_timer);
}

static bool check_native(const struct actions *actions, const struct command *command,
                         struct problem *problem) {
    const struct device *device = &actions->peer->device;
    const struct native *native = command->native;
    usec_t wait = wear_wait(&actions->wear);
    if (device->protocol->check_native &&
        !device->protocol->check_native(device->state, native, command->arguments, problem))
        return problem_prefix(problem, "native: %s: ", native->name);
    if (native->flags & NATIVE_STORES && wait)
        return problem_set(problem, PROBLEM_QUEUE_FULL,
                           "native: %s wears the device's non-volatile memory, and was sent too "
                           "often; try again in %u s",
                           native->name, (unsigned)((wait + SECOND - 1) / SECOND));
    return true;
}

bool actions_check(const struct actions *actions, const struct command *command,
                   struct problem *problem) {
    size_t count = command_action_count(command);
    if (command->native && !check_native(actions, command, problem))
        return false;
    if ((count || command->content.notify.given || command->content.show) &&
        availability_is_offline(actions->availability))
        return problem_set(problem, PROBLEM_OFFLINE,
                           "the display is offline, and actions are not kept for later: %s",
                           actions->availability->error);
    if (actions->queue.count + count > MAX_ACTIONS)
        return problem_set(problem, PROBLEM_QUEUE_FULL,
                           "%d actions are waiting already; send more once their results have come",
                           MAX_ACTIONS);
    return true;
}

static struct action *enqueue(struct actions *actions, struct job job, struct ticket *ticket) {
    const struct painter *painter = actions->painter;
    struct action *action = must_allocate(sizeof *action);
    *action = (struct action){
        .job = job,
        .ticket = ticket,
        .after_frame = painter->begun + painter->dirty,
        .glass_commands = painter->glass.commands,
        .settings_commands = painter->settings.commands,
    };
    list_append(&actions->queue, &action->node, action);
    port_wake(actions->peer->port);
    return action;
}

void actions_add(struct actions *actions, struct command *command, struct ticket *ticket) {
    if (command->beep.frequency)
        enqueue(actions, (struct job){.kind = JOB_BEEP, .beep = command->beep}, ticket);
    if (command->read)
        enqueue(actions, (struct job){.kind = JOB_READ, .sensor = command->sensor, .asked = true},
                ticket);
    if (command->test != TEST_UNCHANGED)
        enqueue(actions, (struct job){.kind = JOB_DRAW}, ticket)->starts_test =
            command->test == TEST_START;
    if (!command->native)
        return;
    if (command->native->flags & NATIVE_STORES)
        wear_add(&actions->wear);
    enqueue(actions,
            (struct job){
                .kind = JOB_NATIVE, .native = command->native, .arguments = command->arguments},
            ticket);
    command->arguments = NULL;
}

void actions_add_beep(struct actions *actions, struct beep beep) {
    if (actions->queue.count < MAX_ACTIONS)
        enqueue(actions, (struct job){.kind = JOB_BEEP, .beep = beep}, NULL);
}

/* A beep waits until the one before it has been turned off. */
static bool can_start(const struct actions *actions, const struct action *action) {
    return actions->painter->confirmed >= action->after_frame &&
           !(action->job.kind == JOB_BEEP && actions->painter->shown_settings.buzzing);
}

bool actions_begin(struct actions *actions, struct job *job) {
    if (actions->held)
        return false;
    if (!actions->running) {
        struct action *next = list_item(actions->queue.first);
        if (!next || !can_start(actions, next))
            return false;
        list_remove(&actions->queue, &next->node);
        actions->running = next;
    }
    actions->running->attempts++;
    *job = actions->running->job;
    if (job->kind != JOB_DRAW)
        return true;
    painter_switch_test(actions->painter, actions->running->starts_test);
    return painter_begin(actions->painter, job);
}

static void end(struct action *action, const struct problem *problem) {
    if (action->job.native)
        values_free(action->job.native->arguments, (struct value *)action->job.arguments);
    if (action->ticket)
        ticket_end_action(action->ticket, problem);
    free(action);
}

static bool is_harmless_to_repeat(const struct actions *actions, const struct job *job) {
    if (job->kind == JOB_READ)
        return !actions->peer->device.capabilities.sensors[job->sensor].destructive;
    return job->kind == JOB_DRAW ||
           (job->kind == JOB_NATIVE && job->native->flags & NATIVE_REPEATABLE);
}

static void finish_beep(struct actions *actions, const struct action *action) {
    actions->buzzing = true;
    painter_note_buzzing(actions->painter);
    timer_after(&actions->buzz_timer,
                actions->availability->winding_down ? 0 : action->job.beep.duration);
}

static void finish_native(struct actions *actions, const struct action *action,
                          const struct fields *answer) {
    struct painter *painter = actions->painter;
    if (answer->count)
        fields_merge(ticket_data(action->ticket), answer);
    if (action->job.native->flags & NATIVE_DRAWS)
        painter_hand_over(painter, &painter->glass, action->glass_commands);
    if (action->job.native->flags & NATIVE_SETS)
        painter_hand_over(painter, &painter->settings, action->settings_commands);
}

static bool finish_read(const struct actions *actions, const struct action *action, bool answered,
                        struct problem *problem) {
    const struct sensor *sensor = &actions->peer->device.capabilities.sensors[action->job.sensor];
    const struct reading *reading = &actions->sensors->readings[action->job.sensor];
    if (!answered && !sensor->absent)
        return false;
    if (sensor->absent || !reading->valid)
        return problem_set(problem, PROBLEM_UNSUPPORTED, "read: no %s sensor is fitted",
                           sensor->name);
    fields_put_number(ticket_data(action->ticket), "value", reading->value);
    return true;
}

void actions_finish(struct actions *actions, enum job_outcome outcome,
                    const struct dialog *dialog) {
    struct action *action = actions->running;
    struct problem problem = dialog->problem;
    bool succeeded = outcome == OUTCOME_DONE;
    /* A frame that was refused goes again without its settings. */
    bool may_yet_work = outcome == OUTCOME_LOST || (!succeeded && action->job.kind == JOB_DRAW);
    if (may_yet_work && action->attempts < MAX_ATTEMPTS &&
        is_harmless_to_repeat(actions, &action->job))
        return;
    actions->running = NULL;
    if (succeeded && action->job.kind == JOB_BEEP)
        finish_beep(actions, action);
    else if (succeeded && action->job.kind == JOB_NATIVE)
        finish_native(actions, action, &dialog->data);
    else if (succeeded && action->starts_test)
        fields_put_number(ticket_data(action->ticket), "duration",
                          (double)test_pattern_duration(&actions->peer->device) / SECOND);
    else if (action->job.kind == JOB_READ)
        succeeded = finish_read(actions, action, succeeded, &problem);
    end(action, succeeded ? NULL : &problem);
}

void actions_fail_all(struct actions *actions, const struct problem *problem) {
    if (actions->running)
        end(actions->running, problem);
    actions->running = NULL;
    LIST_FOR_EACH (struct action, action, &actions->queue) {
        list_remove(&actions->queue, &action->node);
        end(action, problem);
    }
}
