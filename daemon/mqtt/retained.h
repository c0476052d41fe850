/*
 * Subscribes to a display's commands, such that a retained one applies its state once and its
 * actions only if it comes live.
 *
 * The ledger holds, for each topic, the retained command that the display's state includes. MQTT 5
 * tells which live commands are retained. MQTT 3.1.1 does not, so a survey follows them: a repeated
 * subscription, whose replays are noted and not applied. Until then, the last few are in doubt, and
 * count as applied as well.
 */
#pragma once

#include "daemon/mqtt/branch.h"

enum treatment { TREAT_IGNORE, TREAT_STATE_ONLY, TREAT_IN_FULL };

/* At each connect, and for a new display. */
void retained_subscribe(struct branch *branch);
void retained_unsubscribe(const struct branch *branch);

/* What to do with a message on one of the display's command topics. Notes that it was done. */
enum treatment retained_judge(struct branch *branch, const struct message *message);
