/* What a `lineN` holds, from and to JSON. */
#pragma once

#include "daemon/api/part_json.h"
#include "daemon/content/change.h"

/* Replaces `item`, which owns what was read, also after a failure. */
bool item_from_json(const cJSON *json, const char *key, const struct capabilities *capabilities,
                    struct item *item, struct warnings *warnings, struct problem *problem);

/* As a command would give it. */
void item_put_json(struct buffer *out, const char *key, const struct capabilities *capabilities,
                   const struct item *item);

bool size_from_json(const cJSON *json, uint8_t *size, struct problem *problem);

/* Each adds its member, unless the option is at its default. */
void size_put_json(struct buffer *out, uint8_t size);
void align_put_json(struct buffer *out, enum align align);
