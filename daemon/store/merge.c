#include "daemon/store/merge.h"

#include <string.h>

#include "daemon/api/state_json.h"
#include "daemon/content/screens.h"
#include "daemon/store/deadlines.h"

static cJSON *copy_of(const cJSON *json) {
    return must_have(cJSON_Duplicate(json, true));
}

/* Adds the members that `newer` lacks, in objects down to `depth`. */
static void fill(cJSON *newer, const cJSON *older, unsigned depth) {
    if (depth == 0 || !cJSON_IsObject(newer) || !cJSON_IsObject(older))
        return;
    for (const cJSON *member = older->child; member; member = member->next) {
        cJSON *own = cJSON_GetObjectItemCaseSensitive(newer, member->string);
        if (own)
            fill(own, member, depth - 1);
        else
            cJSON_AddItemToObject(newer, member->string, copy_of(member));
    }
}

/* A snapshot has every option, also those that no command gave. */
static void drop_default_options(cJSON *screen) {
    AUTO_BUFFER text = {0};
    json_begin_object(&text, NULL);
    state_put_screen(&text, &(struct capabilities){0},
                     &(struct screen){.dwell = DEFAULT_DWELL, .expires_at = NEVER});
    json_end_object(&text);
    AUTO_JSON *defaults = must_have(cJSON_Parse(text.data));
    for (const cJSON *option = defaults->child; option; option = option->next)
        if (cJSON_Compare(option, cJSON_GetObjectItem(screen, option->string), true))
            cJSON_DeleteItemFromObject(screen, option->string);
}

/* A `text` has replaced the whole screen. Lines alone have only changed it, and renewed its ttl. */
static void merge_screen(cJSON *newer, const cJSON *screen, const cJSON *snapshot) {
    AUTO_JSON *trial = copy_of(screen);
    AUTO_JSON *older = copy_of(screen);
    AUTO_RESUMPTION resumption = deadlines_resume(trial, snapshot);
    if (cJSON_HasObjectItem(newer, "text") || resumption.expired)
        return;
    cJSON_DeleteItemFromObject(older, "expires");
    drop_default_options(newer);
    fill(newer, older, 1);
}

static const cJSON *name_of(const cJSON *screen) {
    return cJSON_GetObjectItem(screen, "screen");
}

static void merge_screens(cJSON *screens, const cJSON *older, const cJSON *snapshot) {
    for (const cJSON *screen = older->child; screen; screen = screen->next) {
        cJSON *own = screens->child;
        while (own && !cJSON_Compare(name_of(own), name_of(screen), true))
            own = own->next;
        if (own)
            merge_screen(own, screen, snapshot);
        else
            cJSON_AddItemToArray(screens, copy_of(screen));
    }
}

static bool is_same_fact(const cJSON *a, const cJSON *b) {
    return cJSON_IsString(a) && cJSON_IsString(b) &&
           strncmp(a->valuestring, b->valuestring, strcspn(a->valuestring, ":") + 1) == 0;
}

/* Returns both, oldest first. */
static cJSON *merge_ledgers(const cJSON *newer, const cJSON *older) {
    cJSON *ledger = must_have(cJSON_CreateArray());
    for (const cJSON *pair = older->child; pair; pair = pair->next) {
        const cJSON *own = newer->child;
        while (own && !is_same_fact(own, pair))
            own = own->next;
        if (!own)
            cJSON_AddItemToArray(ledger, copy_of(pair));
    }
    for (const cJSON *own = newer->child; own; own = own->next)
        cJSON_AddItemToArray(ledger, copy_of(own));
    return ledger;
}

void merge_snapshots(cJSON *newer, const cJSON *older) {
    if (!cJSON_IsObject(newer) || !cJSON_IsObject(older))
        return;
    for (const cJSON *part = older->child; part; part = part->next) {
        cJSON *own = cJSON_GetObjectItem(newer, part->string);
        if (!own)
            cJSON_AddItemToObject(newer, part->string, copy_of(part));
        else if (strcmp(part->string, "screens") == 0 && cJSON_IsArray(own))
            merge_screens(own, part, older);
        else if (strcmp(part->string, "ledger") == 0)
            cJSON_ReplaceItemInObject(newer, part->string, merge_ledgers(own, part));
        else
            fill(own, part, 2);
    }
}
