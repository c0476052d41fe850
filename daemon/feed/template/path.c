#include "daemon/feed/template/path.h"

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

enum { MAX_INDEX_DIGITS = 6 };

enum step_kind { STEP_PLAIN, STEP_KEY, STEP_INDEX };

struct step {
    enum step_kind kind;
    char *text;
};

static void step_add(struct path *path, enum step_kind kind, const char *text, size_t length) {
    path->steps = must_resize(path->steps, (path->count + 1) * sizeof *path->steps);
    path->steps[path->count++] = (struct step){kind, must_format("%.*s", (int)length, text)};
}

void path_set_plain(struct path *path, const char *text) {
    if (*text)
        step_add(path, STEP_PLAIN, text, strlen(text));
}

/* `text` follows a `[`. Returns what follows the `]`, or NULL. */
static const char *bracket_parse(struct path *path, const char *text) {
    if (*text == '\'' || *text == '"') {
        const char *end = strstr(text + 1, *text == '"' ? "\"]" : "']");
        if (end)
            step_add(path, STEP_KEY, text + 1, (size_t)(end - text - 1));
        return end ? end + 2 : NULL;
    }
    size_t sign = *text == '-', digits = strspn(text + sign, DIGITS);
    if (digits == 0 || digits > MAX_INDEX_DIGITS || text[sign + digits] != ']')
        return NULL;
    step_add(path, STEP_INDEX, text, sign + digits);
    return text + sign + digits + 1;
}

static const char *root_skip(const char *text) {
    static const char *const roots[] = {"value_json", "$"};
    for (size_t i = 0; i < COUNT_OF(roots); i++) {
        size_t length = strlen(roots[i]);
        if (strncmp(text, roots[i], length) == 0 && text[length] && strchr(".[", text[length]))
            return text + length + (text[length] == '.');
    }
    return text;
}

bool path_parse(struct path *path, const char *text, struct problem *problem) {
    for (const char *at = root_skip(text); *at;) {
        size_t length = strcspn(at, "[");
        if (length > 0) {
            step_add(path, STEP_PLAIN, at, length);
            at += length;
            continue;
        }
        at = bracket_parse(path, at + 1);
        if (!at || (*at && !strchr(".[", *at)))
            return problem_invalid(problem, "write brackets as a[0] or a['name']");
        at += *at == '.';
    }
    return true;
}

void path_clear(struct path *path) {
    for (size_t i = 0; i < path->count; i++)
        free(path->steps[i].text);
    free(path->steps);
    *path = (struct path){0};
}

/* The element or member that the names start with, and how much of them that took. */
static const cJSON *child_find(const cJSON *parent, const char *names, size_t *length) {
    if (cJSON_IsArray(parent)) {
        *length = strcspn(names, ".");
        bool is_index =
            *length > 0 && *length <= MAX_INDEX_DIGITS && strspn(names, DIGITS) == *length;
        return is_index ? cJSON_GetArrayItem(parent, (int)strtol(names, NULL, 10)) : NULL;
    }
    /* A member's own name may have points in it, as "PM2.5" does; the longest one wins. */
    const cJSON *found = NULL;
    const cJSON *member;
    cJSON_ArrayForEach (member, parent) {
        size_t size = strlen(member->string);
        bool fits =
            strncmp(names, member->string, size) == 0 && (!names[size] || names[size] == '.');
        if (fits && (!found || size > *length)) {
            found = member;
            *length = size;
        }
    }
    return found;
}

static const cJSON *plain_follow(const cJSON *json, const char *names) {
    for (size_t length = 0; (json = child_find(json, names, &length)); names += length + 1)
        if (!names[length] || cJSON_IsNull(json))
            break;
    return json;
}

static const cJSON *step_follow(const struct step *step, const cJSON *json) {
    if (step->kind == STEP_PLAIN)
        return plain_follow(json, step->text);
    if (step->kind == STEP_KEY)
        return cJSON_IsObject(json) ? cJSON_GetObjectItemCaseSensitive(json, step->text) : NULL;
    int index = (int)strtol(step->text, NULL, 10);
    return cJSON_IsArray(json)
               ? cJSON_GetArrayItem(json, index < 0 ? cJSON_GetArraySize(json) + index : index)
               : NULL;
}

const char *path_find(const struct path *path, const struct payload *payload) {
    if (path->count == 0)
        return payload_whole(payload);
    const cJSON *json = payload->json;
    for (size_t i = 0; i < path->count; i++) {
        json = step_follow(&path->steps[i], json);
        if (!json || cJSON_IsNull(json))
            return json ? "null" : NULL;
    }
    return json_scalar_text(json) ? json_scalar_text(json) : "";
}
