#include "protocols/core/fields.h"

#include <assert.h>
#include <string.h>

void fields_clear(struct fields *fields) {
    fields->count = 0;
    fields->used = 0;
}

static void put(struct fields *fields, struct field field, const void *bytes) {
    assert(fields->count < MAX_FIELDS && field.length < MAX_FIELD_BYTES - fields->used);
    field.offset = fields->used;
    if (field.length)
        memcpy(fields->storage + field.offset, bytes, field.length);
    fields->used += field.length;
    fields->storage[fields->used++] = '\0';
    fields->items[fields->count++] = field;
}

void fields_put_number(struct fields *fields, const char *name, double number) {
    put(fields, (struct field){.name = name, .type = FIELD_NUMBER, .number = number}, "");
}

void fields_put_boolean(struct fields *fields, const char *name, bool boolean) {
    put(fields, (struct field){.name = name, .type = FIELD_BOOLEAN, .number = boolean}, "");
}

void fields_put_text(struct fields *fields, const char *name, const char *text, size_t length) {
    put(fields, (struct field){.name = name, .type = FIELD_TEXT, .length = length}, text);
}

void fields_put_bytes(struct fields *fields, const char *name, const uint8_t *bytes,
                      size_t length) {
    put(fields, (struct field){.name = name, .type = FIELD_BYTES, .length = length}, bytes);
}

const struct field *fields_find(const struct fields *fields, const char *name) {
    for (size_t i = 0; i < fields->count; i++)
        if (strcmp(fields->items[i].name, name) == 0)
            return &fields->items[i];
    return NULL;
}

void fields_merge(struct fields *fields, const struct fields *more) {
    for (size_t i = 0; i < more->count; i++)
        if (!fields_find(fields, more->items[i].name))
            put(fields, more->items[i], more->storage + more->items[i].offset);
}
