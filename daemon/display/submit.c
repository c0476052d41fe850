/* Checks a command as a whole, and then applies it as a whole. */
#include "daemon/display/internal.h"

/* Only a flood of commands that do not replace each other gets near this. */
enum { MAX_OPEN_TICKETS = 1024 };

static bool check(const struct display *display, const struct command *command,
                  struct problem *problem) {
    if (display->winding_down)
        return problem_set(problem, PROBLEM_OFFLINE,
                           "displayd is stopping; send the command again once it is back");
    if (display->tickets.open.count >= MAX_OPEN_TICKETS)
        return problem_set(problem, PROBLEM_QUEUE_FULL,
                           "%d commands are waiting for the display already", MAX_OPEN_TICKETS);
    return content_check(display->content, &command->content, problem) &&
           actions_check(display, command, problem);
}

static void apply_state(struct display *display, struct command *command, struct ticket *ticket) {
    struct painter *painter = &display->painter;
    bool has_content = command_has_content(command), has_settings = command_has_settings(command);
    bool is_stored = has_settings || command->content.screen.name;
    if (has_content) {
        ticket->notification =
            content_apply(display->content, &command->content, clock_moment(), &ticket->warnings);
        painter_take_back(painter, &painter->glass);
    }
    if (has_settings) {
        preferences_merge(&display->preferences, &command->settings);
        painter_take_back(painter, &painter->settings);
    }
    if (has_content || has_settings)
        painter_touch(display);
    if (is_stored)
        display_emit(display, EVENT_WANTED);
}

void display_submit(struct display *display, struct command *command, result_fn *done,
                    void *context) {
    struct problem problem;
    if (!check(display, command, &problem)) {
        command_clear(command);
        display_count_error(display);
        done(context, &(struct result){.status = STATUS_ERROR, .problem = &problem});
        return;
    }
    struct ticket *ticket = tickets_open(&display->tickets, command, done, context);
    apply_state(display, command, ticket);
    actions_add(display, command, ticket);
    command_clear(command);
    ticket_close_if_complete(ticket);
    if (display->availability == AVAILABILITY_OFFLINE)
        tickets_postpone(&display->tickets);
}

void display_count_error(struct display *display) {
    display->statistics.commands[STATUS_ERROR]++;
}
