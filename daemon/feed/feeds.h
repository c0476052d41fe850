/* [screen] sections: messages in, changes of a screen out. Who brings the messages is not known. */
#pragma once

#include "daemon/config/config.h"

/* The part of checking a config that needs the template language. The problem has file and line. */
bool feeds_check(const struct config *config, struct problem *problem);

/*
 * For a config that passed the check. The one before must still be valid; NULL ends all feeds, and
 * leaves their screens. Once back in the loop, it removes each screen that a feed once filled and
 * no feed fills now.
 */
void feeds_configure(const struct config *config);

/*
 * Whether the feed, as it is written now, has had a message, perhaps before a restart. If so, a
 * message that is not new must be kept from it: that would bring an expired screen back.
 */
bool feed_has_shown(const struct feed_config *feed);

/* A message has come on the feed's topic. */
void feed_show(const struct feed_config *feed, const void *payload, size_t length);
