#include "daemon/store/memos.h"

#include "daemon/api/json_writer.h"

/* By display, then by name: each memo's JSON, as a string. */
static cJSON *displays;

static cJSON *memos_of(const char *display) {
    return cJSON_GetObjectItemCaseSensitive(displays, display);
}

static cJSON *first_of(const char *display) {
    cJSON *memos = memos_of(display);
    return memos ? memos->child : NULL;
}

const char *memo_get(const char *display, const char *name) {
    return cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(memos_of(display), name));
}

void memo_put(const char *display, const char *name, const char *json) {
    cJSON *memos = memos_of(display);
    cJSON_DeleteItemFromObjectCaseSensitive(memos, name);
    if (!json)
        return;
    if (!displays)
        displays = must_have(cJSON_CreateObject());
    if (!memos)
        memos = must_have(cJSON_AddObjectToObject(displays, display));
    must_have(cJSON_AddStringToObject(memos, name, json));
}

void memos_keep_only(const char *display, memo_filter_fn *keeps, const void *context) {
    for (cJSON *memo = first_of(display), *next; memo; memo = next) {
        next = memo->next;
        if (!keeps(context, memo->string))
            cJSON_Delete(cJSON_DetachItemViaPointer(memos_of(display), memo));
    }
}

void memos_put_json(struct buffer *out, const char *key, const char *display) {
    if (!first_of(display))
        return;
    json_begin_object(out, key);
    for (const cJSON *memo = first_of(display); memo; memo = memo->next)
        json_put_raw(out, memo->string, memo->valuestring);
    json_end_object(out);
}

void memos_restore(const cJSON *stored, const char *display) {
    for (const cJSON *memo = cJSON_IsObject(stored) ? stored->child : NULL; memo;
         memo = memo->next) {
        AUTO_FREE char *json = must_have(cJSON_PrintUnformatted(memo));
        memo_put(display, memo->string, json);
    }
}

void memos_forget(const char *display) {
    if (display) {
        cJSON_DeleteItemFromObjectCaseSensitive(displays, display);
        return;
    }
    cJSON_Delete(displays);
    displays = NULL;
}
