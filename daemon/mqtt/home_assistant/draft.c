#include "daemon/mqtt/home_assistant/draft.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

enum { MAX_ENTITY_NAME = 64, MAX_VALUE = 1024 };

void draft_begin(struct entity_draft *draft, const char *platform, const char *kind,
                 const char *label) {
    char name[MAX_ENTITY_NAME];
    snprintf(name, sizeof name, "%s%s%s", kind, label[0] ? " " : "", label);
    for (char *at = name; *at; at++) {
        if (*at == '_')
            *at = ' ';
        unsigned char letter = *at;
        if (letter == ' ' || (isascii(letter) && isalnum(letter)))
            buffer_printf(&draft->id, "%c", letter == ' ' ? '_' : tolower(letter));
        else
            buffer_printf(&draft->id, "X%02x", letter);
    }
    name[0] = toupper((unsigned char)name[0]);
    draft->entity = (struct entity){.platform = platform, .members = &draft->json};
    json_begin_object(&draft->json, NULL);
    json_put_text(&draft->json, "name", name);
}

void draft_end(struct entity_draft *draft) {
    draft->entity.id = draft->id.data;
    draft->visit(draft->context, &draft->entity);
    buffer_free(&draft->id);
    buffer_free(&draft->json);
}

void draft_put(struct entity_draft *draft, const char *key, const char *format, ...) {
    char text[MAX_VALUE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    json_put_text(&draft->json, key, text);
}

void draft_take(struct entity_draft *draft, const char *key, char *text) {
    AUTO_FREE char *taken = text;
    json_put_text(&draft->json, key, taken);
}

/* A JSON string is a valid string in a template too. */
char *label_quote(const char *label) {
    struct buffer quoted = {0};
    json_put_text(&quoted, NULL, label);
    return buffer_take(&quoted);
}

void draft_put_percent_range(struct entity_draft *draft) {
    json_put_integer(&draft->json, "min", 0);
    json_put_integer(&draft->json, "max", 100);
    draft_put(draft, "unit_of_measurement", "%%");
}
