#include "daemon/feed/template/payload.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/encoding.h"

/* Other programs' payloads are not held to the limit of a command. */
enum { MAX_FEED_NESTING = 32, MAX_LIST = 400 };

/* As C, Python, JavaScript and Arduino print them. */
static size_t non_number_length(const char *text) {
    static const char *const words[] = {"nan", "infinity", "inf", "ovf"};
    const char *word = text + (*text == '-' || *text == '+');
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        const char *rest = text_after(word, words[i]);
        if (rest && !isalnum((unsigned char)*rest))
            return (size_t)(rest - text);
    }
    return 0;
}

static size_t string_length(const char *text) {
    const char *at = text + 1;
    while (*at && *at != '"')
        at += at[0] == '\\' && at[1] ? 2 : 1;
    return (size_t)(at - text) + (*at == '"');
}

static char *non_numbers_to_null(const char *text) {
    struct buffer out = {0};
    while (*text) {
        size_t skipped = non_number_length(text);
        size_t kept = skipped ? 0 : *text == '"' ? string_length(text) : 1;
        buffer_add(&out, text, kept);
        buffer_add_text(&out, skipped ? "null" : "");
        text += skipped + kept;
    }
    return buffer_take(&out);
}

struct payload payload_read(const void *bytes, size_t length) {
    struct problem ignored;
    struct payload payload = {.text = text_decode(bytes, length)};
    payload.json = json_parse(payload.text, MAX_FEED_NESTING, &ignored);
    char first = payload.text[strspn(payload.text, " \t\n")];
    if (!payload.json && (first == '{' || first == '[')) {
        AUTO_FREE char *mended = non_numbers_to_null(payload.text);
        payload.json = json_parse(mended, MAX_FEED_NESTING, &ignored);
    }
    return payload;
}

void payload_clear(struct payload *payload) {
    free(payload->text);
    cJSON_Delete(payload->json);
    *payload = (struct payload){0};
}

const char *payload_whole(const struct payload *payload) {
    return cJSON_IsString(payload->json) ? payload->json->valuestring : payload->text;
}

/* False once the list is full. */
static bool fields_list(struct buffer *out, const cJSON *parent, const char *prefix) {
    unsigned index = 0;
    for (const cJSON *json = parent->child; json; json = json->next, index++) {
        AUTO_FREE char *path = json->string ? must_format("%s%s.", prefix, json->string)
                                            : must_format("%s%u.", prefix, index);
        if (out->length + strlen(path) > MAX_LIST)
            return false;
        if (!json->child)
            buffer_printf(out, "%s%.*s", out->length ? ", " : "", (int)strlen(path) - 1, path);
        else if (!fields_list(out, json, path))
            return false;
    }
    return true;
}

char *payload_list_fields(const struct payload *payload) {
    struct buffer out = {0};
    if (payload->json && !fields_list(&out, payload->json, ""))
        buffer_add_text(&out, out.length ? ", ..." : "...");
    return buffer_take(&out);
}
