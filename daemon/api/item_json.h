/* What a `lineN` holds, from and to JSON. */
#pragma once

#include "daemon/api/json_reader.h"
#include "daemon/api/json_writer.h"
#include "daemon/content/change.h"
#include "daemon/content/slide/warnings.h"

/* `item` owns what was read, also after a failure. */
bool item_from_json(const cJSON *json, const char *key, const struct capabilities *capabilities,
                    struct item *item, struct warnings *warnings, struct problem *problem);

/* Whether any line object has this key. */
bool item_has_key(const char *name);

/* As a command would give it. A countdown also has `ends`, the time when it reaches zero. */
void item_put_json(struct buffer *out, const char *key, const struct capabilities *capabilities,
                   const struct item *item);
/* Adds the member `graphs`. */
void graphs_put_json(struct buffer *out, const struct capabilities *capabilities,
                     const struct graphs *graphs);

/* A time on the monotonic clock, as the wall-clock time that it is as of now. */
void json_put_deadline(struct buffer *out, const char *key, usec_t deadline);
