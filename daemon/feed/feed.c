#include "daemon/feed/feed.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/api/command_json.h"
#include "daemon/base/encoding.h"
#include "daemon/base/log.h"
#include "daemon/content/text/numerals.h"
#include "daemon/content/text/typesetter.h"
#include "daemon/feed/levels.h"
#include "daemon/feed/template/scalar.h"

static const char *template_key(size_t index) {
    return index == FEED_TEXT ? "text" : command_line_key((unsigned)(index - FEED_FIRST_LINE));
}

static bool template_compile(struct feed *feed, size_t index, struct config_warnings *warnings,
                             struct problem *problem) {
    const struct feed_source *source = &feed->config->templates[index];
    CLEANUP(warnings_clear) struct warnings doubts = {0};
    if (!template_parse(&feed->templates[index], &feed->scope, source->text, &doubts, problem))
        return problem_prefix(problem, "%s: %s: ", source->place, template_key(index));
    for (size_t i = 0; warnings && i < doubts.count; i++)
        config_warn(warnings, source->place, "%s: %s", template_key(index), doubts.messages[i]);
    return true;
}

bool feed_compile(struct feed *feed, const struct feed_config *config,
                  struct config_warnings *warnings, struct problem *problem) {
    feed->config = config;
    feed->scope.topic_names = (const char *const *)config->topic_names;
    feed->scope.topic_count = config->topic_count;
    for (size_t i = 0; i < FEED_TEMPLATES; i++)
        if (config->templates[i].text && !template_compile(feed, i, warnings, problem))
            return false;
    feed->shown_count = feed->scope.count;
    if (config->when.text &&
        !condition_parse(&feed->when, &feed->scope, config->when.text, problem))
        return problem_prefix(problem, "%s: when: ", config->when.place);
    feed->accounted = must_allocate(feed->scope.count * sizeof *feed->accounted);
    return true;
}

void feed_clear(struct feed *feed) {
    for (size_t i = 0; i < FEED_TEMPLATES; i++)
        template_clear(&feed->templates[i]);
    condition_clear(&feed->when);
    scope_clear(&feed->scope);
    free(feed->accounted);
    *feed = (struct feed){0};
}

bool feed_uses(const struct feed *feed, enum built_in built_in) {
    for (size_t i = 0; i < feed->shown_count; i++)
        if (feed->scope.placeholders[i]->built_in == built_in)
            return true;
    return false;
}

/* A command's sender would get this warning with its result. */
static void comma_log(struct feed *feed, const struct placeholder *placeholder, const char *text) {
    bool is_read = placeholder->format.has_decimals || placeholder->filter_count > 0;
    if (feed->comma_logged || !is_read || !text || !scalar_has_doubtful_comma(text))
        return;
    feed->comma_logged = true;
    CLEANUP(warnings_clear) struct warnings warnings = {0};
    AUTO_FREE char *key = must_format("[screen %s] %.40s", feed->config->name, text);
    numeral_warn(',', key, &warnings);
    log_warning(NULL, "%s", warnings.messages[0]);
}

static struct finding field_find(struct feed *feed, const struct placeholder *placeholder,
                                 const char *topic, const struct payload *payload) {
    struct finding finding = placeholder_find(placeholder, payload);
    comma_log(feed, placeholder, finding.text);
    if (feed->accounted[placeholder->index] || placeholder->built_in || !*payload->text)
        return finding;
    feed->accounted[placeholder->index] = true;
    if (finding.text)
        return finding;
    AUTO_FREE char *fields = payload_list_fields(payload);
    log_warning(NULL, "[screen %s] has not seen the field %.64s on %.200s yet; %s%s",
                feed->config->name, placeholder_name(placeholder), topic,
                *fields ? "its message has " : "its message has no JSON fields", fields);
    return finding;
}

bool feed_read(struct feed *feed, int topic_index, const char *topic, const struct payload *payload,
               struct finding *findings) {
    if (condition_concerns(&feed->when, topic_index) &&
        !condition_holds(&feed->when, field_find(feed, feed->when.field, topic, payload), topic))
        return false;
    bool has_any = false;
    for (size_t i = 0; i < feed->shown_count; i++) {
        const struct placeholder *placeholder = feed->scope.placeholders[i];
        findings[i] = placeholder->topic == topic_index
                          ? field_find(feed, placeholder, topic, payload)
                          : (struct finding){0};
        has_any |= findings[i].text != NULL;
    }
    return has_any || !feed_uses(feed, BUILT_IN_NONE);
}

char *feed_screen_name(const struct feed *feed, int topic_index, const char *topic) {
    enum { HASH_LENGTH = 9 };
    const struct feed_config *config = feed->config;
    AUTO_BUFFER name = {0};
    buffer_add_text(&name, config->name);
    if (!levels_match(config->topics[topic_index], topic, config->per_topic ? &name : NULL))
        return NULL;
    if (utf8_count(name.data) <= MAX_NAME && !has_control_character(name.data))
        return buffer_take(&name);
    return must_format("%.*s/%08" PRIx32, MAX_NAME - HASH_LENGTH, config->name,
                       (uint32_t)hash_text(name.data));
}

/* Parts cannot wait for a later screenful, as text does. */
static cJSON *text_fit(cJSON *text, const struct capabilities *capabilities) {
    int room = 0;
    for (unsigned line = 0; line < capabilities->line_count; line++)
        room += line_takes_text(&capabilities->lines[line]);
    for (int index = cJSON_GetArraySize(text); index-- > room;)
        if (!cJSON_IsString(cJSON_GetArrayItem(text, index)))
            cJSON_DeleteItemFromArray(text, index);
    return text;
}

/* LEDs cannot spell dashes, and would have the whole command refused. */
static cJSON *line_fit(cJSON *json, const struct line *line) {
    if (!line_takes_text(line) && cJSON_IsString(json) && strcmp(json->valuestring, NO_VALUE) == 0)
        json->valuestring[0] = '\0';
    return json;
}

cJSON *feed_command(const struct feed *feed, const char *screen,
                    const struct capabilities *capabilities, const struct finding *findings,
                    const struct surroundings *surroundings) {
    const struct feed_config *config = feed->config;
    cJSON *command = must_have(cJSON_CreateObject());
    cJSON *content =
        config->notify ? must_have(cJSON_AddObjectToObject(command, "notify")) : command;
    if (!config->notify)
        cJSON_AddStringToObject(command, "screen", screen);
    /* Also an empty one, so that nothing of an earlier screen stays. */
    cJSON *text = template_fill_text(&feed->templates[FEED_TEXT], findings, surroundings);
    cJSON_AddItemToObject(content, "text", text_fit(text, capabilities));
    for (unsigned line = 0; line < capabilities->line_count; line++) {
        size_t index = FEED_FIRST_LINE + line;
        if (!config->templates[index].text)
            continue;
        cJSON *json = template_fill_line(&feed->templates[index], findings, surroundings);
        cJSON_AddItemToObject(content, template_key(index),
                              line_fit(json, &capabilities->lines[line]));
    }
    for (const struct feed_option *option = config->options; option->key; option++)
        if (strcmp(option->key, "beep") != 0 || capabilities->beep_max > 0)
            cJSON_AddStringToObject(content, option->key, option->value);
    return command;
}
