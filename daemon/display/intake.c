#include "daemon/display/intake.h"

/* Only a flood of commands that do not replace each other gets near this. */
enum { MAX_OPEN_TICKETS = 1024 };

bool intake_check(const struct intake *intake, const struct command *command,
                  struct problem *problem) {
    if (intake->availability->winding_down)
        return problem_set(problem, PROBLEM_OFFLINE,
                           "displayd is stopping; send the command again once it is back");
    if (intake->tickets->open.count >= MAX_OPEN_TICKETS)
        return problem_set(problem, PROBLEM_QUEUE_FULL,
                           "%d commands are waiting for the display already", MAX_OPEN_TICKETS);
    return content_check(intake->content, &command->content, problem) &&
           actions_check(intake->actions, command, problem);
}

/* Content and levels do not, for senders that repeat them would never let the display sleep. */
static bool wakes(const struct command *command) {
    const struct preferences *settings = &command->settings;
    return command->content.show || command->content.notify.given ||
           (settings->given & SETTING_POWER && settings->power) ||
           (settings->given & SETTING_BACKLIGHT && settings->backlight);
}

static void apply_state(const struct intake *intake, struct command *command,
                        struct ticket *ticket) {
    struct painter *painter = intake->painter;
    bool has_content = command_has_content(command), has_settings = command_has_settings(command);
    bool is_stored = has_settings || command->content.screen.name;
    if (wakes(command))
        sleeper_wake(intake->sleeper);
    if (has_content) {
        ticket->notification =
            content_apply(intake->content, &command->content, clock_moment(), &ticket->warnings);
        painter_take_back(painter, &painter->glass);
    }
    if (has_settings) {
        preferences_merge(intake->preferences, &command->settings);
        painter_take_back(painter, &painter->settings);
        refusals_reconsider(&painter->refusals, &command->settings);
    }
    if (has_content || has_settings)
        painter_touch(painter);
    if (is_stored)
        announcer_emit(intake->announcer, EVENT_WANTED);
}

void intake_apply(const struct intake *intake, struct command *command, result_fn *done,
                  void *context) {
    struct ticket *ticket = tickets_open(intake->tickets, command, done, context);
    apply_state(intake, command, ticket);
    actions_add(intake->actions, command, ticket);
    command_clear(command);
    ticket_close_if_complete(ticket);
    if (availability_is_offline(intake->availability))
        tickets_postpone(intake->tickets);
}

void intake_take_key(const struct intake *intake, enum shortcut shortcut) {
    static const struct content_change changes[] = {[SHORTCUT_NEXT] = {.show = SHOW_NEXT},
                                                    [SHORTCUT_PREVIOUS] = {.show = SHOW_PREVIOUS},
                                                    [SHORTCUT_DISMISS] = {.dismiss = true}};
    bool was_hidden =
        intake->sleeper->asleep || !intake->preferences->power || intake->painter->tester.running;
    sleeper_wake(intake->sleeper);
    if (was_hidden || shortcut == SHORTCUT_NONE)
        return;
    struct content_change change = changes[shortcut];
    content_apply(intake->content, &change, clock_moment(), NULL);
    painter_take_back(intake->painter, &intake->painter->glass);
    painter_touch(intake->painter);
}
