#include "daemon/api/json_values.h"

#include <string.h>

#include "daemon/base/encoding.h"

/* No object that we read has nearly so many, and the search for twins is quadratic. */
enum { MAX_MEMBERS = 256 };

static const char *type_name(const cJSON *json) {
    if (cJSON_IsObject(json))
        return "an object";
    if (cJSON_IsArray(json))
        return "a list";
    return cJSON_IsBool(json) ? "a boolean" : "null";
}

static bool check_scalar(const cJSON *json, const char *key, struct problem *problem) {
    return json_scalar_text(json) ||
           problem_invalid(problem, "%.64s: must be a single value, not %s", key, type_name(json));
}

bool json_read_param(const cJSON *json, const struct param *param, struct value *value,
                     struct problem *problem) {
    return check_scalar(json, param->name, problem) &&
           param_parse(param, json_scalar_text(json), value, problem);
}

bool json_read_boolean(const cJSON *json, const char *key, bool *boolean, struct problem *problem) {
    struct value value = {0};
    bool valid =
        json_read_param(json, &(struct param){.name = key, .type = PARAM_BOOLEAN}, &value, problem);
    *boolean = value.integer;
    return valid;
}

bool json_read_seconds(const cJSON *json, const struct param *param, usec_t *duration,
                       struct problem *problem) {
    struct value value = {0};
    bool valid = json_read_param(json, param, &value, problem);
    *duration = value_duration(&value);
    return valid;
}

bool json_read_text(const cJSON *json, const char *key, size_t limit, char **text,
                    struct problem *problem) {
    if (!cJSON_IsString(json) && !cJSON_IsNumber(json))
        return problem_invalid(problem, "%s: must be a string or a number, not %s", key,
                               type_name(json));
    *text = text_decode(json->valuestring, strlen(json->valuestring));
    size_t count = utf8_count(*text);
    return count <= limit ||
           problem_set(problem, PROBLEM_TOO_LARGE, "%s: has %zu characters, and the most is %zu",
                       key, count, limit);
}

bool json_check_unique_keys(const cJSON *object, struct problem *problem) {
    if (cJSON_GetArraySize(object) > MAX_MEMBERS)
        return problem_set(problem, PROBLEM_TOO_LARGE, "an object has more than %d keys",
                           MAX_MEMBERS);
    for (const cJSON *member = object->child; member; member = member->next)
        if (cJSON_GetObjectItem(object, member->string) != member)
            return problem_invalid(problem, "%.64s: given twice", member->string);
    return true;
}

bool json_read_params(const cJSON *object, const struct param *table, struct value *values,
                      const char *skipped, struct problem *problem) {
    if (!json_check_unique_keys(object, problem))
        return false;
    for (const cJSON *member = object->child; member; member = member->next) {
        if (skipped && strcasecmp(member->string, skipped) == 0)
            continue;
        if (!check_scalar(member, member->string, problem) ||
            !values_set(table, values, "key", member->string, json_scalar_text(member), problem))
            return false;
    }
    return values_check_required(table, values, problem);
}
