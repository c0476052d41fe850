/* Home Assistant's discovery messages and their topics. The caller frees each `char *`. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/display/display.h"
#include "daemon/mqtt/broker/message.h"

/* Returns whether the web page, to which each device links, may have moved. */
bool discovery_configure(const struct config *config);

void discovery_announce(const struct display *display);
void discovery_withdraw(const struct display *display);

/* Adds the topics that `discovery_announce` may publish to, each between two newlines. */
void discovery_list_topics(const struct display *display, struct buffer *out);

/* Matches all entities of one display. */
char *discovery_filter_of_display(const char *display);
/* Matches one entity of each display, whichever daemon has it. */
char *discovery_filter_of_anchors(void);

/* Whether the topic is an entity's, of a display under our prefix; if so, of which. */
bool discovery_split(const char *topic, char display[MAX_NAME + 1]);
/* Whether a daemon with our node has published an entity's message. */
bool discovery_is_ours(const struct message *message);

/* Where Home Assistant says that it has started. */
char *discovery_birth_topic(void);
bool discovery_is_birth(const struct message *message);
