/* Where a field is in a payload. */
#pragma once

#include "daemon/feed/template/payload.h"

/* Starts zeroed. No steps lead to the whole payload. */
struct path {
    struct step *steps;
    size_t count;
};

/* Names and indexes with points between them, and nothing else: `days.0.high`, `air.PM2.5`. */
void path_set_plain(struct path *path, const char *text);

/* Also `a[0]`, `a[-1]` and `a['PM 2.5']`, after an optional `value_json` or `$`. */
bool path_parse(struct path *path, const char *text, struct problem *problem);
void path_clear(struct path *path);

/*
 * The field as it was spelt: "null" also for one below a null, and "" for an object or an array.
 * NULL if the payload has no such field.
 */
const char *path_find(const struct path *path, const struct payload *payload);
