#include <string.h>
#include <strings.h>

#include "daemon/api/command_keys.h"
#include "daemon/api/item_json.h"
#include "daemon/api/line_break.h"
#include "daemon/base/encoding.h"
#include "daemon/config/screen_options.h"
#include "daemon/content/text/typesetter.h"

/* An element of `text` that is more than a string becomes the item of its line. */
static bool read_listed_item(struct draft *draft, const cJSON *json, unsigned index,
                             const char *name) {
    unsigned line = 0;
    for (; line < draft->capabilities->line_count; line++)
        if (line_takes_text(&draft->capabilities->lines[line]) && index-- == 0)
            break;
    if (line == draft->capabilities->line_count)
        return problem_set(draft->problem, PROBLEM_UNSUPPORTED,
                           "%s: this display has no line for it; only strings wait for a turn",
                           name);
    struct item *item = &draft->screen->slide.lines[line];
    return item->kind != ITEM_NONE || item_from_json(json, name, draft->capabilities, item,
                                                     &draft->command->warnings, draft->problem);
}

static bool read_listed_line(struct draft *draft, const cJSON *json, unsigned index,
                             struct buffer *text) {
    AUTO_FREE char *name = must_format("text: line %u", index + 1);
    AUTO_FREE char *line = NULL;
    buffer_add_text(text, index ? "\n" : "");
    if (cJSON_IsArray(json) || cJSON_IsObject(json))
        return read_listed_item(draft, json, index, name);
    if (!json_read_text(json, name, MAX_TEXT, &line, draft->problem))
        return false;
    for (char *at = line; (at = strchr(at, '\n'));)
        *at = ' ';
    buffer_add_text(text, line);
    return true;
}

static bool read_text_list(struct draft *draft, const cJSON *list) {
    struct slide *slide = &draft->screen->slide;
    AUTO_BUFFER text = {0};
    unsigned index = 0;
    for (const cJSON *json = list->child; json; json = json->next)
        if (!read_listed_line(draft, json, index++, &text))
            return false;
    slide->text = buffer_take(&text);
    slide->text_is_list = true;
    size_t count = utf8_count(slide->text);
    return count <= MAX_TEXT ||
           problem_set(draft->problem, PROBLEM_TOO_LARGE,
                       "text: has %zu characters, and the most is %d", count, MAX_TEXT);
}

bool command_read_text(struct draft *draft, const struct command_key *key, const cJSON *json) {
    char **text = &draft->screen->slide.text;
    if (cJSON_IsArray(json))
        return read_text_list(draft, json);
    if (!json_read_text(json, key->name, MAX_TEXT, text, draft->problem))
        return false;
    line_break_apply(*text, display_config(draft->display)->line_break, key->name,
                     &draft->command->warnings);
    return true;
}

bool command_read_line(struct draft *draft, const struct command_key *key, const cJSON *json) {
    return item_from_json(json, key->name, draft->capabilities,
                          &draft->screen->slide.lines[key->index], &draft->command->warnings,
                          draft->problem);
}

bool command_read_size(struct draft *draft, const struct command_key *key, const cJSON *json) {
    (void)key;
    draft->screen->options |= OPTION_SIZE;
    return size_from_json(json, &draft->screen->slide.size, draft->problem);
}

bool command_read_screen_option(struct draft *draft, const struct command_key *key,
                                const cJSON *json) {
    struct screen_change *screen = draft->screen;
    struct value value = {0};
    if (!json_read_param(json, &screen_options[key->index], &value, draft->problem))
        return false;
    switch (key->index) {
    case SCREEN_ALIGN:
        screen->options |= OPTION_ALIGN;
        screen->slide.align = ALIGN_LEFT + value.integer;
        break;
    case SCREEN_OVERFLOW:
        screen->options |= OPTION_OVERFLOW;
        screen->slide.overflow = value.integer;
        break;
    case SCREEN_BLINK:
        screen->options |= OPTION_BLINK;
        screen->slide.blink = value.integer;
        break;
    case SCREEN_PRIORITY:
        screen->options |= OPTION_PRIORITY;
        screen->priority = (int)value.integer;
        break;
    case SCREEN_DWELL:
        screen->options |= OPTION_DWELL;
        screen->dwell = value_duration(&value);
        break;
    default:
        screen->options |= OPTION_TTL;
        screen->ttl = value_duration(&value);
    }
    return true;
}

static bool read_name(const cJSON *json, const char *key, char **name, struct problem *problem) {
    if (!json_read_text(json, key, MAX_NAME, name, problem))
        return false;
    if (**name == '\0' || has_control_character(*name))
        return problem_invalid(problem, "%s: must be 1 to %d printable characters", key, MAX_NAME);
    return true;
}

bool command_read_screen_name(struct draft *draft, const struct command_key *key,
                              const cJSON *json) {
    return read_name(json, key->name, &draft->screen->name, draft->problem);
}

bool command_read_remove(struct draft *draft, const struct command_key *key, const cJSON *json) {
    return json_read_boolean(json, key->name, &draft->screen->remove, draft->problem);
}

bool command_read_show(struct draft *draft, const struct command_key *key, const cJSON *json) {
    struct content_change *content = &draft->command->content;
    const char *text = json_scalar_text(json);
    if (!text || !*text || cJSON_IsBool(json))
        return problem_invalid(draft->problem, "show: must be next, previous or a screen's name");
    content->show = strcasecmp(text, "next") == 0       ? SHOW_NEXT
                    : strcasecmp(text, "previous") == 0 ? SHOW_PREVIOUS
                                                        : SHOW_NAMED;
    return content->show != SHOW_NAMED ||
           read_name(json, key->name, &content->show_name, draft->problem);
}

bool command_read_dismiss(struct draft *draft, const struct command_key *key, const cJSON *json) {
    struct content_change *content = &draft->command->content;
    const char *text = json_scalar_text(json);
    if (text && parse_boolean(text, &content->dismiss))
        return true;
    content->dismiss = true;
    return (text && !*text) || read_name(json, key->name, &content->dismiss_name, draft->problem);
}

bool command_read_notification_name(struct draft *draft, const struct command_key *key,
                                    const cJSON *json) {
    char **name = &draft->command->content.notify.name;
    bool boolean;
    return read_name(json, key->name, name, draft->problem) &&
           (!parse_boolean(*name, &boolean) ||
            problem_invalid(draft->problem,
                            "name: dismiss would take \"%s\" for true or false; choose another",
                            *name));
}

bool command_read_notification_duration(struct draft *draft, const struct command_key *key,
                                        const cJSON *json) {
    const struct param seconds = {.name = key->name, .type = PARAM_NUMBER, .max = MAX_SECONDS};
    return json_read_seconds(json, &seconds, &draft->command->content.notify.duration,
                             draft->problem);
}

bool command_read_notification_priority(struct draft *draft, const struct command_key *key,
                                        const cJSON *json) {
    (void)key;
    struct value value = {0};
    if (!json_read_param(json, &screen_options[SCREEN_PRIORITY], &value, draft->problem))
        return false;
    draft->command->content.notify.priority = (int)value.integer;
    return true;
}
