#include <strings.h>

#include "daemon/api/command_keys.h"
#include "daemon/api/item_json.h"
#include "daemon/api/typed_text.h"
#include "daemon/base/encoding.h"
#include "daemon/config/screen_options.h"

bool command_read_text(struct draft *draft, const struct command_key *key, const cJSON *json) {
    char **text = &draft->screen->slide.text;
    if (!json_read_text(json, key->name, MAX_TEXT, text, draft->problem))
        return false;
    typed_text_break_lines(*text, display_config(draft->display)->line_break, key->name,
                           &draft->command->warnings);
    return true;
}

bool command_read_line(struct draft *draft, const struct command_key *key, const cJSON *json) {
    return item_from_json(json, key->name, draft->capabilities,
                          &draft->screen->slide.lines[key->index], &draft->command->warnings,
                          draft->problem);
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
