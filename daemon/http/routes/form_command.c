#include "daemon/http/routes/form_command.h"

#include <string.h>

#include "daemon/api/command_json.h"
#include "daemon/base/encoding.h"

static char *name_first_part(const char *name) {
    return must_format("%.*s", (int)strcspn(name, "/"), name);
}

bool web_form_has(const struct web_form *form, const char *name) {
    for (size_t i = 0; i < form->count; i++)
        if (strcasecmp(form->fields[i].name, name) == 0)
            return true;
    return false;
}

bool web_form_has_only_keys(const struct web_form *form) {
    for (size_t i = 0; i < form->count; i++) {
        AUTO_FREE char *key = name_first_part(form->fields[i].name);
        if (!command_has_key(key) && !notification_has_key(key))
            return false;
    }
    return form->count > 0 && !form->ragged;
}

static cJSON *object_within(cJSON *parent, const char *key) {
    cJSON *object = cJSON_GetObjectItem(parent, key);
    return cJSON_IsObject(object) ? object : must_have(cJSON_AddObjectToObject(parent, key));
}

/* A name that comes twice is added twice, and refused as it is in JSON. */
static void value_put(cJSON *object, const char *name, const struct buffer *value) {
    AUTO_FREE char *key = name_first_part(name);
    AUTO_FREE char *text = text_decode(buffer_text(value), value->length);
    const char *slash = strchr(name, '/');
    must_have(cJSON_AddStringToObject(slash ? object_within(object, key) : object,
                                      slash ? slash + 1 : key, text));
}

static bool is_of_notification(const struct web_form *form, const char *name) {
    AUTO_FREE char *key = name_first_part(name);
    bool may_be_of_screen =
        command_has_key(key) && (web_form_has(form, "text") || web_form_has(form, "screen"));
    return web_form_has(form, "notify") && notification_has_key(key) && !may_be_of_screen;
}

char *web_form_to_command(const struct web_form *form) {
    AUTO_JSON *command = must_have(cJSON_CreateObject());
    for (size_t i = 0; i < form->count; i++) {
        const struct form_field *field = &form->fields[i];
        if (strcasecmp(field->name, "notify") == 0)
            value_put(command, "notify/text", &field->value);
        else if (is_of_notification(form, field->name))
            value_put(object_within(command, "notify"), field->name, &field->value);
        else
            value_put(command, field->name, &field->value);
    }
    return must_have(cJSON_PrintUnformatted(command));
}
