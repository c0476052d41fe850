/* The last values of one screen's fields, by the topic that they came from. */
#pragma once

#include "daemon/base/list.h"
#include "daemon/feed/feed.h"

/* Beyond it, the topic that has been silent for longest is forgotten. */
enum { MAX_REMEMBERED_TOPICS = 32 };

/* Starts zeroed, but for the feed. */
struct memory {
    const struct feed *feed;
    struct list topics; /* oldest first */
};

/* What a feed has taken from a message. */
struct hearing {
    int topic_index;
    const char *topic;
    const struct finding *findings;
};

void memory_clear(struct memory *memory);

/* A field that the message lacks keeps its value, unless the topic had been silent for `ttl`. */
void memory_note(struct memory *memory, const struct hearing *hearing, usec_t now);
/* For a message that is no news. It is older than all others, and replaces nothing. */
void memory_note_old(struct memory *memory, const struct hearing *hearing, int64_t then);

/*
 * Fills in the values for each of the feed's topics, of a wildcard those of the topic that spoke
 * last. Returns the topic that spoke last of all, or NULL. Both are valid until the next change.
 */
const char *memory_recall(const struct memory *memory, usec_t now, struct finding *findings);

/* When next a topic has been silent for `ttl` while another has not; or NEVER. */
usec_t memory_next_silence(const struct memory *memory, usec_t now);

/* As an array. Its times count back from the last message, so that it needs no clock. */
void memory_put_json(const struct memory *memory, struct buffer *out, const char *key, usec_t now);
/* Takes what still suits the feed and the screen. `last` is when the last message came. */
void memory_restore(struct memory *memory, const cJSON *stored, const char *screen, int64_t last);
