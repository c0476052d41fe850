#include "daemon/api/item_json.h"

#include "daemon/api/json_values.h"
#include "daemon/base/clock.h"
#include "daemon/config/screen_options.h"
#include "daemon/content/text/numerals.h"

enum { MAX_AFFIX = 64, MAX_FORMAT = 128 };

static bool read_number(const cJSON *json, struct param param, double *number,
                        struct problem *problem) {
    struct value value = {0};
    bool valid = json_read_param(json, &param, &value, problem);
    *number = value.number;
    return valid;
}

/* A line object while it is being read. */
struct line_draft {
    const char *key; /* "line1" */
    struct item *item;
    struct warnings *warnings;
    struct problem *problem;
};

/* What programs send in place of a reading that they lack. */
static bool is_placeholder(const cJSON *json) {
    const char *const *words = CHOICES("unavailable", "unknown", "none", "null", "nil", "undefined",
                                       "undef", "nan", "-nan", "inf", "-inf", "n/a", "--", "-", "");
    return cJSON_IsNull(json) ||
           (cJSON_IsString(json) && names_find(words, json->valuestring) >= 0);
}

/* As programs write it, else as people do. */
static bool parse_reading(const struct line_draft *draft, const cJSON *json) {
    const char *text = json_scalar_text(json);
    char doubtful_mark = 0;
    if (!text || !(parse_number(text, &draft->item->number) ||
                   numeral_parse(text, &draft->item->number, &doubtful_mark)))
        return false;
    if (doubtful_mark)
        numeral_warn(doubtful_mark, draft->key, draft->warnings);
    return true;
}

/* A refusal would leave the old reading on the glass, so a missing or wild one is taken too. */
static bool read_reading(const struct line_draft *draft, const cJSON *json, struct param range) {
    struct item *item = draft->item;
    if (is_placeholder(json)) {
        item->unknown = true;
        warnings_add(draft->warnings, "%s: %s: \"%s\" is no number, so the line shows none",
                     draft->key, range.name, cJSON_IsNull(json) ? "null" : json->valuestring);
        return true;
    }
    if (!parse_reading(draft, json))
        return read_number(json, range, &item->number, draft->problem);
    if (item->number >= range.min && item->number <= range.max)
        return true;
    if (item->kind == ITEM_VALUE || (item->kind == ITEM_COUNTDOWN && item->number > 0))
        return read_number(json, range, &item->number, draft->problem);
    item->number = item->number < range.min ? range.min : range.max;
    warnings_add(draft->warnings, "%s: %s: %.40s is out of range, so it shows as %g", draft->key,
                 range.name, json->valuestring, item->number);
    return true;
}

static bool read_value(const struct line_draft *draft, const cJSON *object) {
    static const struct param value = {
        .name = "value", .type = PARAM_NUMBER, .min = -1e18, .max = 1e18};
    static const struct param places = {.name = "decimals", .type = PARAM_INTEGER, .max = 9};
    const cJSON *decimals = cJSON_GetObjectItem(object, "decimals");
    const cJSON *prefix = cJSON_GetObjectItem(object, "prefix");
    const cJSON *suffix = cJSON_GetObjectItem(object, "suffix");
    struct item *item = draft->item;
    struct problem *problem = draft->problem;
    double count = -1;
    bool valid = read_reading(draft, cJSON_GetObjectItem(object, "value"), value) &&
                 (!decimals || read_number(decimals, places, &count, problem)) &&
                 (!prefix || json_read_text(prefix, "prefix", MAX_AFFIX, &item->prefix, problem)) &&
                 (!suffix || json_read_text(suffix, "suffix", MAX_AFFIX, &item->suffix, problem));
    item->decimals = (int)count;
    return valid;
}

static bool read_segments(const cJSON *list, struct item *item, struct problem *problem) {
    static const struct param pattern = {
        .name = "segments", .type = PARAM_INTEGER, .max = (1 << 17) - 1};
    if (!cJSON_IsArray(list) || cJSON_GetArraySize(list) > MAX_CELLS)
        return problem_invalid(
            problem, "segments: must be a list with one number for each cell, such as [119, 5]");
    item->patterns = must_allocate((size_t)cJSON_GetArraySize(list) * sizeof *item->patterns);
    for (const cJSON *json = list->child; json; json = json->next) {
        double number;
        if (!read_number(json, pattern, &number, problem))
            return false;
        item->patterns[item->pattern_count++] = (uint32_t)number;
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
    [ITEM_VALUE] = CHOICES("value", "decimals", "prefix", "suffix"),
    [ITEM_BAR] = CHOICES("bar"),
    [ITEM_CLOCK] = CHOICES("clock"),
    [ITEM_COUNTDOWN] = CHOICES("countdown"),
    [ITEM_SEGMENTS] = CHOICES("segments"),
    [ITEM_GRAPHS] = CHOICES("graphs"),
};

static bool find_kind(const cJSON *object, enum item_kind *kind, struct problem *problem) {
    const char *kinds[COUNT_OF(keys_by_kind) + 1] = {0};
    for (*kind = ITEM_VALUE; *kind < COUNT_OF(keys_by_kind); ++*kind) {
        kinds[*kind - ITEM_VALUE] = keys_by_kind[*kind][0];
        if (cJSON_GetObjectItem(object, keys_by_kind[*kind][0]))
            return true;
    }
    *kind = ITEM_NONE;
    if (object->child)
        return problem_unknown(problem, "kind of line", object->child->string, kinds);
    problem_invalid(problem, "the object needs one of ");
    problem_append_list(problem, kinds);
    return false;
}

static bool check_keys(const cJSON *object, const char *const *keys, struct problem *problem) {
    for (const cJSON *member = object->child; member; member = member->next)
        if (names_find(keys, member->string) < 0)
            return problem_unknown(problem, "key", member->string, keys);
    return json_check_unique_keys(object, problem);
}

bool item_has_key(const char *name) {
    for (size_t kind = ITEM_VALUE; kind < COUNT_OF(keys_by_kind); kind++)
        if (names_find(keys_by_kind[kind], name) >= 0)
            return true;
    return false;
}

static bool read_object(const struct line_draft *draft, const cJSON *object,
                        const struct capabilities *capabilities) {
    struct item *item = draft->item;
    struct problem *problem = draft->problem;
    if (!find_kind(object, &item->kind, problem) ||
        !check_keys(object, keys_by_kind[item->kind], problem))
        return false;
    const char *key = keys_by_kind[item->kind][0];
    const cJSON *json = cJSON_GetObjectItem(object, key);
    struct param number = {
        .name = key, .type = PARAM_NUMBER, .max = item->kind == ITEM_BAR ? 100 : MAX_SECONDS};
    switch (item->kind) {
    case ITEM_VALUE:
        return read_value(draft, object);
    case ITEM_CLOCK:
        return json_read_text(json, key, MAX_FORMAT, &item->text, problem);
    case ITEM_SEGMENTS:
        return read_segments(json, item, problem);
    case ITEM_GRAPHS:
        return read_graphs(json, capabilities, &item->graphs, problem);
    default:
        return read_reading(draft, json, number);
    }
}

bool item_from_json(const cJSON *json, const char *key, const struct capabilities *capabilities,
                    struct item *item, struct warnings *warnings, struct problem *problem) {
    if (cJSON_IsObject(json))
        return read_object(&(struct line_draft){key, item, warnings, problem}, json,
                           capabilities) ||
               problem_prefix(problem, "%s: ", key);
    item->kind = ITEM_TEXT;
    return json_read_text(json, key, MAX_TEXT, &item->text, problem);
}

void json_put_deadline(struct buffer *out, const char *key, usec_t deadline) {
    struct moment now = clock_moment();
    json_put_time(out, key, now.wall + ((int64_t)deadline - (int64_t)now.monotonic));
}

static void put_reading(struct buffer *out, const struct item *item) {
    const char *key = keys_by_kind[item->kind][0];
    if (item->unknown)
        json_put_text(out, key, NULL);
    else
        json_put_number(out, key, item->number);
}

static void put_value(struct buffer *out, const struct item *item) {
    put_reading(out, item);
    if (item->decimals >= 0)
        json_put_integer(out, "decimals", item->decimals);
    if (item->prefix)
        json_put_text(out, "prefix", item->prefix);
    if (item->suffix)
        json_put_text(out, "suffix", item->suffix);
}

static void put_segments(struct buffer *out, const struct item *item) {
    json_begin_array(out, "segments");
    for (size_t i = 0; i < item->pattern_count; i++)
        json_put_integer(out, NULL, item->patterns[i]);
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

void item_put_json(struct buffer *out, const char *key, const struct capabilities *capabilities,
                   const struct item *item) {
    if (item->kind == ITEM_TEXT) {
        json_put_text(out, key, item->text);
        return;
    }
    json_begin_object(out, key);
    if (item->kind == ITEM_VALUE)
        put_value(out, item);
    else if (item->kind == ITEM_CLOCK)
        json_put_text(out, "clock", item->text);
    else if (item->kind == ITEM_SEGMENTS)
        put_segments(out, item);
    else if (item->kind == ITEM_GRAPHS)
        graphs_put_json(out, capabilities, &item->graphs);
    else
        put_reading(out, item);
    if (item->kind == ITEM_COUNTDOWN && !item->unknown)
        json_put_deadline(out, "ends", item->ends_at);
    json_end_object(out);
}
