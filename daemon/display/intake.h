/* Checks a command as a whole, and then applies it as a whole. */
#pragma once

#include "daemon/display/actions.h"
#include "daemon/display/sleeper.h"

/* All that a command can reach. Its owner fills it in. */
struct intake {
    const struct availability *availability;
    struct content *content;
    struct preferences *preferences;
    struct painter *painter;
    struct sleeper *sleeper;
    struct actions *actions;
    struct tickets *tickets;
    struct announcer *announcer;
};

bool intake_check(const struct intake *intake, const struct command *command,
                  struct problem *problem);
/* Only after the check. Clears `command`, and calls `done` once, perhaps before it returns. */
void intake_apply(const struct intake *intake, struct command *command, result_fn *done,
                  void *context);

/* A key wakes the display, or else does its shortcut, which is no command and has no result. */
void intake_take_key(const struct intake *intake, enum shortcut shortcut);
