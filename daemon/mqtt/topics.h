/* The names of the topics, under the config in force. The caller frees each `char *`. */
#pragma once

#include "daemon/config/config.h"

void topics_configure(const struct config *config);
const struct mqtt_config *topics_config(void);

/* PREFIX/DISPLAY/LEAF */
char *topic_of_display(const char *display, const char *leaf_format, ...) PRINTF_LIKE(2);
/* PREFIX/DISPLAY, and PREFIX/daemon/NODE */
char *topic_of_branch(const char *display);
char *topic_of_node(void);
/* Where the daemon says whether it is online. */
char *topic_of_daemon(void);

/* Takes PREFIX/DISPLAY/LEAF apart, and returns LEAF; NULL for any other topic. */
const char *topic_split(const char *topic, char display[MAX_NAME + 1]);

/* What follows `parent` and a slash; NULL if the topic is not below it. */
const char *topic_below(const char *topic, const char *parent);

bool topic_matches(const char *topic, const char *filter);
/* Whether it is the `owner` topic of any display or node under the prefix. */
bool topic_is_claim(const char *topic);

/*
 * Whether a result may be published there: a valid topic that means nothing to this daemon, to
 * another with the same prefix, or to discovery.
 */
bool topic_takes_responses(const char *topic);
