/* One part of a line, from and to JSON. */
#pragma once

#include "daemon/api/json_reader.h"
#include "daemon/api/json_writer.h"
#include "daemon/content/slide/slide.h"
#include "daemon/content/slide/warnings.h"

/* A part while it is being read. It owns what was read, also after a failure. */
struct part_draft {
    const char *key; /* for warnings: "line1" */
    const struct capabilities *capabilities;
    struct warnings *warnings;
    struct problem *problem;
    struct part *part; /* starts zeroed */
};

/* A problem starts with `name`. */
bool part_from_json(const struct part_draft *draft, const cJSON *json, const char *name);

/* Whether any part's object has this key. */
bool part_has_key(const char *name);

/* Refuses an object that has another key than these, or one of them twice. */
bool json_check_keys(const cJSON *object, const char *const *keys, struct problem *problem);

/* As a command would give it. A countdown also has `ends`, the time when it reaches zero. */
void part_put_json(struct buffer *out, const char *key, const struct capabilities *capabilities,
                   const struct part *part);
/* Adds the member `graphs`. */
void graphs_put_json(struct buffer *out, const struct capabilities *capabilities,
                     const struct graphs *graphs);

/* A time on the monotonic clock, as the wall-clock time that it is as of now. */
void json_put_deadline(struct buffer *out, const char *key, usec_t deadline);
