#include "daemon/api/item_json.h"

#include <stdio.h>

#include "daemon/api/json_values.h"
#include "daemon/base/encoding.h"
#include "daemon/config/screen_options.h"

static const struct param size_param = {
    .name = "size", .type = PARAM_CHOICE, .choices = CHOICES("1", "2", "3", "4", "auto")};

bool size_from_json(const cJSON *json, uint8_t *size, struct problem *problem) {
    struct value value = {0};
    bool valid = json_read_param(json, &size_param, &value, problem);
    *size = (uint8_t)(1 + value.integer);
    return valid;
}

static bool read_single(struct part_draft draft, const cJSON *json, const char *name,
                        struct item *item) {
    item->kind = ITEM_SINGLE;
    item->part_count = 1;
    item->parts = draft.part = must_allocate(sizeof *item->parts);
    return part_from_json(&draft, json, name);
}

static bool part_check_shares_line(const struct part *part, const char *name,
                                   struct problem *problem) {
    return (part->kind != PART_SEGMENTS && part->kind != PART_GRAPHS) ||
           problem_invalid(problem, "%s: segments and graphs take a line by themselves", name);
}

static bool read_listed_part(const struct part_draft *draft, const cJSON *json, unsigned number) {
    char name[MAX_LABEL];
    snprintf(name, sizeof name, "part %u", number);
    if (cJSON_IsObject(json) && cJSON_HasObjectItem(json, "text"))
        return problem_invalid(draft->problem,
                               "%s: text is a plain string here; options are for the whole line, "
                               "as in {\"text\": [...], \"size\": 2}",
                               name);
    return part_from_json(draft, json, name) &&
           part_check_shares_line(draft->part, name, draft->problem);
}

static bool read_list(struct part_draft draft, const cJSON *list, struct item *item) {
    size_t count = (size_t)cJSON_GetArraySize(list), characters = 0;
    if (count > MAX_PARTS)
        return problem_set(draft.problem, PROBLEM_TOO_LARGE, "has %zu parts, and the most is %d",
                           count, MAX_PARTS);
    item->kind = ITEM_LIST;
    item->parts = must_allocate(MAX(count, 1) * sizeof *item->parts);
    for (const cJSON *json = list->child; json; json = json->next) {
        draft.part = &item->parts[item->part_count++];
        if (!read_listed_part(&draft, json, item->part_count))
            return false;
        characters += draft.part->kind == PART_TEXT ? utf8_count(draft.part->text) : 0;
    }
    return characters <= MAX_TEXT ||
           problem_set(draft.problem, PROBLEM_TOO_LARGE,
                       "its strings have %zu characters, and the most is %d", characters, MAX_TEXT);
}

static bool read_options(const cJSON *object, struct item *item, struct problem *problem) {
    const cJSON *align = cJSON_GetObjectItem(object, "align");
    const cJSON *overflow = cJSON_GetObjectItem(object, "overflow");
    const cJSON *size = cJSON_GetObjectItem(object, "size");
    struct value side = {0}, way = {0};
    if ((align && !json_read_param(align, &screen_options[SCREEN_ALIGN], &side, problem)) ||
        (overflow && !json_read_param(overflow, &screen_options[SCREEN_OVERFLOW], &way, problem)))
        return false;
    item->align = align ? ALIGN_LEFT + side.integer : ALIGN_DEFAULT;
    item->overflow = way.integer;
    item->has_overflow = overflow;
    return !size || size_from_json(size, &item->size, problem);
}

static bool read_with_options(struct part_draft draft, const cJSON *object, struct item *item) {
    const cJSON *text = cJSON_GetObjectItem(object, "text");
    if (!json_check_keys(object, CHOICES("text", "align", "overflow", "size"), draft.problem) ||
        !read_options(object, item, draft.problem))
        return false;
    if (cJSON_IsArray(text))
        return read_list(draft, text, item);
    if (!cJSON_IsObject(text))
        return read_single(draft, text, "text", item);
    item->kind = ITEM_LIST;
    item->parts = draft.part = must_allocate(sizeof *item->parts);
    return read_listed_part(&draft, text, ++item->part_count);
}

static bool has_option(const cJSON *object) {
    return cJSON_HasObjectItem(object, "align") || cJSON_HasObjectItem(object, "overflow") ||
           cJSON_HasObjectItem(object, "size");
}

bool item_from_json(const cJSON *json, const char *key, const struct capabilities *capabilities,
                    struct item *item, struct warnings *warnings, struct problem *problem) {
    struct part_draft draft = {key, capabilities, warnings, problem, NULL};
    item_clear(item);
    if (cJSON_IsNull(json)) {
        item->kind = ITEM_UNCOVER;
        return true;
    }
    if (cJSON_IsArray(json))
        return read_list(draft, json, item) || problem_prefix(problem, "%s: ", key);
    if (cJSON_IsObject(json) && cJSON_HasObjectItem(json, "text"))
        return read_with_options(draft, json, item) || problem_prefix(problem, "%s: ", key);
    if (cJSON_IsObject(json) && has_option(json))
        return problem_invalid(problem,
                               "%s: align, overflow and size go beside text, as in "
                               "{\"text\": [{\"clock\": \"%%H:%%M\"}], \"size\": 2}",
                               key);
    return read_single(draft, json, key, item);
}

void size_put_json(struct buffer *out, uint8_t size) {
    if (size == SIZE_AUTO)
        json_put_text(out, "size", "auto");
    else if (size != SIZE_DEFAULT)
        json_put_integer(out, "size", size);
}

void align_put_json(struct buffer *out, enum align align) {
    if (align != ALIGN_DEFAULT)
        json_put_text(out, "align", screen_options[SCREEN_ALIGN].choices[align - ALIGN_LEFT]);
}

static void put_parts(struct buffer *out, const char *key, const struct capabilities *capabilities,
                      const struct item *item) {
    if (item->kind == ITEM_SINGLE) {
        part_put_json(out, key, capabilities, item->parts);
        return;
    }
    json_begin_array(out, key);
    for (size_t i = 0; i < item->part_count; i++)
        part_put_json(out, NULL, capabilities, &item->parts[i]);
    json_end_array(out);
}

void item_put_json(struct buffer *out, const char *key, const struct capabilities *capabilities,
                   const struct item *item) {
    if (!item->align && !item->has_overflow && !item->size) {
        put_parts(out, key, capabilities, item);
        return;
    }
    json_begin_object(out, key);
    put_parts(out, "text", capabilities, item);
    align_put_json(out, item->align);
    if (item->has_overflow)
        json_put_text(out, "overflow", screen_options[SCREEN_OVERFLOW].choices[item->overflow]);
    size_put_json(out, item->size);
    json_end_object(out);
}
