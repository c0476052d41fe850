/* Checked values out of JSON. Each problem starts with the key that it is about. */
#pragma once

#include "daemon/api/json_reader.h"
#include "protocols/core/param.h"

bool json_read_param(const cJSON *json, const struct param *param, struct value *value,
                     struct problem *problem);
bool json_read_boolean(const cJSON *json, const char *key, bool *boolean, struct problem *problem);
bool json_read_seconds(const cJSON *json, const struct param *param, usec_t *duration,
                       struct problem *problem);

/* A string or a number of at most `limit` characters, as clean text that the caller frees. */
bool json_read_text(const cJSON *json, const char *key, size_t limit, char **text,
                    struct problem *problem);

/* Refuses an object that has a key twice, in any case. */
bool json_check_unique_keys(const cJSON *object, struct problem *problem);

/* Fills a table's values from an object's members, except for the one called `skipped`. */
bool json_read_params(const cJSON *object, const struct param *table, struct value *values,
                      const char *skipped, struct problem *problem);
