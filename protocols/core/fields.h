/* Named values: a native command's decoded answer, or an emulator's inner state. */
#pragma once

#include "protocols/core/basics.h"

enum { MAX_FIELDS = 24, MAX_FIELD_BYTES = 2048 };

enum field_type { FIELD_NUMBER, FIELD_BOOLEAN, FIELD_TEXT, FIELD_BYTES };

struct field {
    const char *name; /* a literal */
    enum field_type type;
    double number;         /* NUMBER, BOOLEAN */
    size_t offset, length; /* TEXT, BYTES: in `storage`, where a NUL follows */
};

struct fields {
    struct field items[MAX_FIELDS];
    size_t count;
    uint8_t storage[MAX_FIELD_BYTES];
    size_t used;
};

void fields_clear(struct fields *fields);

/* The caller keeps within the limits. */
void fields_put_number(struct fields *fields, const char *name, double number);
void fields_put_boolean(struct fields *fields, const char *name, bool boolean);
void fields_put_text(struct fields *fields, const char *name, const char *text, size_t length);
void fields_put_bytes(struct fields *fields, const char *name, const uint8_t *bytes, size_t length);

/* NULL if there is none. */
const struct field *fields_find(const struct fields *fields, const char *name);

/* Adds those of `more` whose names are new. */
void fields_merge(struct fields *fields, const struct fields *more);
