#include "daemon/feed/template/feed_text.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/api/json_reader.h"
#include "daemon/base/encoding.h"
#include "daemon/content/layout/number.h"
#include "daemon/feed/template/template.h"
#include "protocols/core/param.h"

#define MISSING "--"

/* Other programs' payloads are not held to the limit of a command. */
enum { MAX_FEED_NESTING = 32, MAX_INDEX_DIGITS = 6 };

struct source {
    const char *text;
    const cJSON *json; /* NULL if the text is not JSON */
};

/* The element or member that the path starts with, and how much of the path that took. */
static const cJSON *child_find(const cJSON *parent, const char *path, size_t *length) {
    if (cJSON_IsArray(parent)) {
        *length = strcspn(path, ".");
        bool is_index =
            *length > 0 && *length <= MAX_INDEX_DIGITS && strspn(path, "0123456789") == *length;
        return is_index ? cJSON_GetArrayItem(parent, (int)strtol(path, NULL, 10)) : NULL;
    }
    /* A member's own name may have points in it, as "PM2.5" does; the longest one wins. */
    const cJSON *found = NULL;
    const cJSON *member;
    cJSON_ArrayForEach (member, parent) {
        size_t size = strlen(member->string);
        bool fits = strncmp(path, member->string, size) == 0 && (!path[size] || path[size] == '.');
        if (fits && (!found || size > *length)) {
            found = member;
            *length = size;
        }
    }
    return found;
}

static const char *field_find(const struct source *source, const char *path) {
    if (!path[0])
        return cJSON_IsString(source->json) ? source->json->valuestring : source->text;
    const cJSON *json = source->json;
    for (size_t length = 0; (json = child_find(json, path, &length)); path += length + 1)
        if (!path[length])
            return json_scalar_text(json);
    return NULL;
}

static void number_write(struct buffer *out, double number, int decimals) {
    AUTO_FREE char *text = number_format(number, decimals);
    buffer_add_text(out, text ? text : MISSING);
}

static void field_write(void *context, const char *path, int decimals, struct buffer *out) {
    const char *text = field_find(context, path);
    double number;
    if (text && text[0] && decimals < 0)
        buffer_add_text(out, text);
    else if (text && parse_number(text, &number))
        number_write(out, number, decimals);
    else
        buffer_add_text(out, MISSING);
}

void feed_text_write(struct buffer *out, const char *template, const void *payload, size_t length) {
    struct problem ignored;
    AUTO_FREE char *text = text_decode(payload, length);
    AUTO_JSON *json = json_parse(text, MAX_FEED_NESTING, &ignored);
    template_expand(template, field_write, &(struct source){text, json}, out);
}
