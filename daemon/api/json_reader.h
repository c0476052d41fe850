/* Strict JSON. cJSON builds the tree, after a scan for all that it would let through. */
#pragma once

#include <cjson/cJSON.h>

#include "protocols/core/problem.h"

enum { MAX_NESTING = 8 };

#define AUTO_JSON CLEANUP(json_free_pointee) cJSON

/*
 * `text` is clean UTF-8. NULL, with a problem that says what is wrong and where, for almost-JSON
 * and for nesting beyond `max_nesting`. Each number's `valuestring` is its spelling, so that 21.50
 * can be shown as it was sent.
 */
cJSON *json_parse(const char *text, unsigned max_nesting, struct problem *problem);
void json_free_pointee(cJSON **json);

/* A string, number or boolean as text; NULL for anything else. */
const char *json_scalar_text(const cJSON *json);
