/*
 * Subscribes to a display's commands, such that a retained one applies its state once and its
 * actions only if it comes live.
 *
 * Where the broker hides which live commands are retained, a survey follows them: a repeated
 * subscription, whose replays are noted and not applied.
 */
#pragma once

#include "daemon/mqtt/branch.h"

enum treatment { TREAT_IGNORE, TREAT_STATE_ONLY, TREAT_IN_FULL };

/* In each round of catching up. A branch that is new gets its replays. */
void retained_subscribe(struct branch *branch);
/* The connection is gone, or the branch is about to be. */
void retained_disconnect(struct branch *branch);

/* What to do with a message on one of the display's command topics. Notes that it was done. */
enum treatment retained_judge(struct branch *branch, const struct message *message);
