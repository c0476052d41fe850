/* One [screen] section, compiled: what it takes from a message, and the command that it makes. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/feed/template/condition.h"
#include "daemon/feed/template/template.h"

/* Starts zeroed. */
struct feed {
    const struct feed_config *config;
    struct scope scope;
    struct template templates[FEED_TEMPLATES];
    size_t shown_count; /* of the scope's placeholders; that of `when` comes after them */
    struct condition when;
    bool *accounted; /* by placeholder: its field has come, or its absence has been logged */
    bool comma_logged;
};

/* `warnings` may be NULL. The problem has file and line. Clear it also after a failure. */
bool feed_compile(struct feed *feed, const struct feed_config *config,
                  struct config_warnings *warnings, struct problem *problem);
void feed_clear(struct feed *feed);

bool feed_uses(const struct feed *feed, enum built_in built_in);

/*
 * Fills in the fields that a message on one of its topics has, for `shown_count` placeholders.
 * False if the message is to be ignored.
 */
bool feed_read(struct feed *feed, int topic_index, const char *topic, const struct payload *payload,
               struct finding *findings);

/* The name of the screen for a message. NULL if the topic does not match. The caller frees it. */
char *feed_screen_name(const struct feed *feed, int topic_index, const char *topic);

/* Without the lines and the beep that the display lacks. */
cJSON *feed_command(const struct feed *feed, const char *screen,
                    const struct capabilities *capabilities, const struct finding *findings,
                    const struct surroundings *surroundings);
