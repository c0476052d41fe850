/* [screen] sections: messages in, changes of a screen out. Who brings the messages is not known. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/feed/arrival.h"

/*
 * The part of checking a config that needs the template language. It adds to the config's
 * warnings. The problem has file and line.
 */
bool feeds_check(struct config *config, struct problem *problem);

/*
 * For a config that passed the check, and stays valid; NULL ends all feeds, and leaves their
 * screens. Once back in the loop, it shows those without a topic, and removes each screen that a
 * feed once filled and no feed fills now.
 */
void feeds_configure(const struct config *config);

/*
 * Names each topic once, with whether a section that is new or has changed needs a replay of it.
 * Such a section takes every message for news until `feeds_end_replays`.
 */
void feeds_begin_replays(void (*subscribe)(const char *filter, bool replay));
void feeds_end_replays(void);

/* On any topic. */
void feeds_receive(const struct arrival *arrival);
