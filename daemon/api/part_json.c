#include "daemon/api/part_json.h"

#include "daemon/api/json_values.h"
#include "daemon/base/clock.h"
#include "daemon/base/iso_time.h"
#include "daemon/config/screen_options.h"
#include "daemon/content/change.h"
#include "daemon/content/text/numerals.h"

enum { MAX_AFFIX = 64, MAX_FORMAT = 128 };

static bool read_number(const cJSON *json, struct param param, double *number,
                        struct problem *problem) {
    struct value value = {0};
    bool valid = json_read_param(json, &param, &value, problem);
    *number = value.number;
    return valid;
}

/* What programs send in place of a reading that they lack. */
static bool is_placeholder(const cJSON *json) {
    const char *const *words = CHOICES("unavailable", "unknown", "none", "null", "nil", "undefined",
                                       "undef", "nan", "-nan", "inf", "-inf", "n/a", "--", "-", "");
    return cJSON_IsNull(json) ||
           (cJSON_IsString(json) && names_find(words, json->valuestring) >= 0);
}

/* As programs write it, else as people do. */
static bool parse_reading(const struct part_draft *draft, const cJSON *json) {
    const char *text = json_scalar_text(json);
    char doubtful_mark = 0;
    if (!text || !(parse_number(text, &draft->part->number) ||
                   numeral_parse(text, &draft->part->number, &doubtful_mark)))
        return false;
    if (doubtful_mark)
        numeral_warn(doubtful_mark, draft->key, draft->warnings);
    return true;
}

/* A refusal would leave the old reading on the glass, so a missing or wild one is taken too. */
static bool read_reading(const struct part_draft *draft, const cJSON *json, struct param range) {
    struct part *part = draft->part;
    if (is_placeholder(json)) {
        part->unknown = true;
        warnings_add(draft->warnings, "%s: %s: \"%s\" is no number, so the line shows none",
                     draft->key, range.name, cJSON_IsNull(json) ? "null" : json->valuestring);
        return true;
    }
    if (!parse_reading(draft, json))
        return read_number(json, range, &part->number, draft->problem);
    if (part->number >= range.min && part->number <= range.max)
        return true;
    if (part->kind == PART_VALUE || (part->kind == PART_COUNTDOWN && part->number > 0))
        return read_number(json, range, &part->number, draft->problem);
    part->number = part->number < range.min ? range.min : range.max;
    warnings_add(draft->warnings, "%s: %s: %.40s is out of range, so it shows as %g", draft->key,
                 range.name, json->valuestring, part->number);
    return true;
}

static bool read_value(const struct part_draft *draft, const cJSON *object) {
    static const struct param value = {
        .name = "value", .type = PARAM_NUMBER, .min = -1e18, .max = 1e18};
    static const struct param places = {.name = "decimals", .type = PARAM_INTEGER, .max = 9};
    const cJSON *decimals = cJSON_GetObjectItem(object, "decimals");
    const cJSON *prefix = cJSON_GetObjectItem(object, "prefix");
    const cJSON *suffix = cJSON_GetObjectItem(object, "suffix");
    struct part *part = draft->part;
    struct problem *problem = draft->problem;
    double count = -1;
    bool valid = read_reading(draft, cJSON_GetObjectItem(object, "value"), value) &&
                 (!decimals || read_number(decimals, places, &count, problem)) &&
                 (!prefix || json_read_text(prefix, "prefix", MAX_AFFIX, &part->prefix, problem)) &&
                 (!suffix || json_read_text(suffix, "suffix", MAX_AFFIX, &part->suffix, problem));
    part->decimals = (int)count;
    return valid;
}

static bool read_countdown(const struct part_draft *draft, const cJSON *json,
                           struct param seconds) {
    struct part *part = draft->part;
    if (cJSON_IsString(json) && iso_time_parse(json->valuestring, &part->ends_wall))
        return json_read_text(json, seconds.name, MAX_AFFIX, &part->text, draft->problem);
    if (read_reading(draft, json, seconds))
        return true;
    problem_append(draft->problem, "; or send a time, such as \"2026-12-24T18:00:00+01:00\"");
    return false;
}

static bool read_icon(const cJSON *json, struct part *part, struct problem *problem) {
    AUTO_FREE char *name = NULL;
    if (!json_read_text(json, "icon", MAX_AFFIX, &name, problem))
        return false;
    part->icon = icon_named(name);
    if (part->icon)
        return true;
    AUTO_FREE const char **names = must_allocate((icon_count + 1) * sizeof *names);
    for (size_t i = 0; i < icon_count; i++)
        names[i] = icons[i].name;
    return problem_unknown(problem, "icon", name, names);
}

static bool read_segments(const cJSON *list, struct part *part, struct problem *problem) {
    static const struct param pattern = {
        .name = "segments", .type = PARAM_INTEGER, .max = (1 << 17) - 1};
    if (!cJSON_IsArray(list) || cJSON_GetArraySize(list) > MAX_CELLS)
        return problem_invalid(
            problem, "segments: must be a list with one number for each cell, such as [119, 5]");
    part->patterns = must_allocate((size_t)cJSON_GetArraySize(list) * sizeof *part->patterns);
    for (const cJSON *json = list->child; json; json = json->next) {
        double number;
        if (!read_number(json, pattern, &number, problem))
            return false;
        part->patterns[part->pattern_count++] = (uint32_t)number;
    }
    return true;
}

static bool read_graph(const cJSON *json, const struct param *params, uint8_t graph[2],
                       struct problem *problem) {
    struct value *values = values_new(params);
    bool valid = cJSON_IsObject(json)
                     ? json_read_params(json, params, values, NULL, problem)
                     : problem_invalid(problem, "each must be an object with a %s", params[0].name);
    for (size_t i = 0; params[i].name; i++)
        graph[i] = (uint8_t)values[i].integer;
    values_free(params, values);
    return valid || problem_prefix(problem, "graphs: ");
}

static bool read_graphs(const cJSON *list, const struct capabilities *capabilities,
                        struct graphs *graphs, struct problem *problem) {
    if (!capabilities->graph_params)
        return problem_set(problem, PROBLEM_UNSUPPORTED,
                           "graphs: this display draws none of its own; use {\"bar\": PERCENT}");
    if (!cJSON_IsArray(list) || !list->child || cJSON_GetArraySize(list) > MAX_GRAPHS)
        return problem_invalid(problem, "graphs: must be a list of 1 to %d objects", MAX_GRAPHS);
    for (const cJSON *json = list->child; json; json = json->next)
        if (!read_graph(json, capabilities->graph_params, graphs->values[graphs->count++], problem))
            return false;
    return true;
}

/* The first of each names the kind; an object has no other keys than these. */
static const char *const *const keys_by_kind[] = {
    [PART_VALUE] = CHOICES("value", "decimals", "prefix", "suffix"),
    [PART_BAR] = CHOICES("bar"),
    [PART_CLOCK] = CHOICES("clock"),
    [PART_COUNTDOWN] = CHOICES("countdown"),
    [PART_FILL] = CHOICES("fill"),
    [PART_ICON] = CHOICES("icon"),
    [PART_SEGMENTS] = CHOICES("segments"),
    [PART_GRAPHS] = CHOICES("graphs"),
};

static bool find_kind(const cJSON *object, enum part_kind *kind, struct problem *problem) {
    const char *kinds[COUNT_OF(keys_by_kind) + 1] = {[COUNT_OF(keys_by_kind) - 1] = "text"};
    for (*kind = PART_VALUE; *kind < COUNT_OF(keys_by_kind); ++*kind) {
        kinds[*kind - PART_VALUE] = keys_by_kind[*kind][0];
        if (cJSON_GetObjectItem(object, keys_by_kind[*kind][0]))
            return true;
    }
    *kind = PART_TEXT;
    if (object->child)
        return problem_unknown(problem, "kind of line", object->child->string, kinds);
    problem_invalid(problem, "the object needs one of ");
    problem_append_list(problem, kinds);
    return false;
}

bool json_check_keys(const cJSON *object, const char *const *keys, struct problem *problem) {
    for (const cJSON *member = object->child; member; member = member->next)
        if (names_find(keys, member->string) < 0)
            return problem_unknown(problem, "key", member->string, keys);
    return json_check_unique_keys(object, problem);
}

bool part_has_key(const char *name) {
    for (size_t kind = PART_VALUE; kind < COUNT_OF(keys_by_kind); kind++)
        if (names_find(keys_by_kind[kind], name) >= 0)
            return true;
    return false;
}

static bool read_object(const struct part_draft *draft, const cJSON *object) {
    struct part *part = draft->part;
    struct problem *problem = draft->problem;
    if (!find_kind(object, &part->kind, problem) ||
        !json_check_keys(object, keys_by_kind[part->kind], problem))
        return false;
    const char *key = keys_by_kind[part->kind][0];
    const cJSON *json = cJSON_GetObjectItem(object, key);
    struct param number = {
        .name = key, .type = PARAM_NUMBER, .max = part->kind == PART_BAR ? 100 : MAX_SECONDS};
    switch (part->kind) {
    case PART_VALUE:
        return read_value(draft, object);
    case PART_CLOCK:
        return json_read_text(json, key, MAX_FORMAT, &part->text, problem);
    case PART_COUNTDOWN:
        return read_countdown(draft, json, number);
    case PART_FILL:
        return json_read_text(json, key, MAX_AFFIX, &part->text, problem);
    case PART_ICON:
        return read_icon(json, part, problem);
    case PART_SEGMENTS:
        return read_segments(json, part, problem);
    case PART_GRAPHS:
        return read_graphs(json, draft->capabilities, &part->graphs, problem);
    default:
        return read_reading(draft, json, number);
    }
}

bool part_from_json(const struct part_draft *draft, const cJSON *json, const char *name) {
    if (cJSON_IsObject(json))
        return read_object(draft, json) || problem_prefix(draft->problem, "%s: ", name);
    return json_read_text(json, name, MAX_TEXT, &draft->part->text, draft->problem);
}

void json_put_deadline(struct buffer *out, const char *key, usec_t deadline) {
    struct moment now = clock_moment();
    json_put_time(out, key, now.wall + ((int64_t)deadline - (int64_t)now.monotonic));
}

static void put_reading(struct buffer *out, const struct part *part) {
    const char *key = keys_by_kind[part->kind][0];
    if (part->unknown)
        json_put_text(out, key, NULL);
    else
        json_put_number(out, key, part->number);
}

static void put_value(struct buffer *out, const struct part *part) {
    put_reading(out, part);
    if (part->decimals >= 0)
        json_put_integer(out, "decimals", part->decimals);
    if (part->prefix)
        json_put_text(out, "prefix", part->prefix);
    if (part->suffix)
        json_put_text(out, "suffix", part->suffix);
}

static void put_segments(struct buffer *out, const struct part *part) {
    json_begin_array(out, "segments");
    for (size_t i = 0; i < part->pattern_count; i++)
        json_put_integer(out, NULL, part->patterns[i]);
    json_end_array(out);
}

void graphs_put_json(struct buffer *out, const struct capabilities *capabilities,
                     const struct graphs *graphs) {
    json_begin_array(out, "graphs");
    for (size_t graph = 0; graph < graphs->count; graph++) {
        json_begin_object(out, NULL);
        for (size_t i = 0; capabilities->graph_params[i].name; i++) {
            const struct param *param = &capabilities->graph_params[i];
            if (param->type == PARAM_CHOICE)
                json_put_text(out, param->name, param->choices[graphs->values[graph][i]]);
            else
                json_put_integer(out, param->name, graphs->values[graph][i]);
        }
        json_end_object(out);
    }
    json_end_array(out);
}

void part_put_json(struct buffer *out, const char *key, const struct capabilities *capabilities,
                   const struct part *part) {
    if (part->kind == PART_TEXT) {
        json_put_text(out, key, part->text);
        return;
    }
    json_begin_object(out, key);
    if (part->kind == PART_VALUE)
        put_value(out, part);
    else if (part->text)
        json_put_text(out, keys_by_kind[part->kind][0], part->text);
    else if (part->kind == PART_ICON)
        json_put_text(out, "icon", part->icon->name);
    else if (part->kind == PART_SEGMENTS)
        put_segments(out, part);
    else if (part->kind == PART_GRAPHS)
        graphs_put_json(out, capabilities, &part->graphs);
    else
        put_reading(out, part);
    if (part->kind == PART_COUNTDOWN && part->text)
        json_put_time(out, "ends", part->ends_wall);
    else if (part->kind == PART_COUNTDOWN && !part->unknown)
        json_put_deadline(out, "ends", part->ends_at);
    json_end_object(out);
}
