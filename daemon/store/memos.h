/*
 * What others must remember for as long as a display's state lasts, and the ledger's hashes cannot
 * hold. A memo is a JSON object, 4 deep at most, that means nothing to the store. It is written
 * with the next change of the state, and causes no write itself.
 */
#pragma once

#include "daemon/api/json_reader.h"
#include "daemon/base/buffer.h"

/* NULL if there is none. Valid until the next change. */
const char *memo_get(const char *display, const char *name);
/* NULL removes it. */
void memo_put(const char *display, const char *name, const char *json);

typedef bool memo_filter_fn(const void *context, const char *name);
void memos_keep_only(const char *display, memo_filter_fn *keeps, const void *context);

/* The rest is for the store. */

/* Nothing if there are none. */
void memos_put_json(struct buffer *out, const char *key, const char *display);
void memos_restore(const cJSON *stored, const char *display);
/* For NULL, those of all displays. */
void memos_forget(const char *display);
