/* A message's payload, decoded once for all the templates that read it. */
#pragma once

#include "daemon/api/json_reader.h"

struct payload {
    char *text;
    cJSON *json; /* NULL if the text is not JSON */
};

#define AUTO_PAYLOAD CLEANUP(payload_clear) struct payload

/* The `nan` and `inf` that firmware prints in JSON count as null. */
struct payload payload_read(const void *bytes, size_t length);
void payload_clear(struct payload *payload);

/* What `{}` shows. */
const char *payload_whole(const struct payload *payload);

/* The paths of its first fields, as `a, b.c`; "" if it has none. The caller frees it. */
char *payload_list_fields(const struct payload *payload);
