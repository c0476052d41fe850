#include <string.h>

#include "daemon/base/encoding.h"
#include "daemon/config/screen_options.h"
#include "daemon/config/section.h"

enum { KEY_DISPLAY, KEY_TOPIC, KEY_TEXT };

const struct param feed_keys[] = {
    [KEY_DISPLAY] = REQUIRED_PARAM(PARAM_TEXT, "display", 0, 0,
                                   "the name of the display that shows this screen"),
    [KEY_TOPIC] = REQUIRED_PARAM(
        PARAM_TEXT, "topic", 1, 1024,
        "the MQTT topic that feeds this screen. It may have the wildcards `+` and `#`"),
    [KEY_TEXT] =
        OPTIONAL_PARAM(PARAM_TEXT, "text", 0, 0, "{}",
                       "a [template](mqtt.md#screens-that-follow-a-topic). `{}` is the whole "
                       "payload, `{a.b}` a JSON field, and `{a.b:.1}` that field with one decimal. "
                       "`\\n` starts the next line; `{{` and `}}` are braces"),
    {0},
};

static bool check_topic(const char *topic, struct problem *problem) {
    if (has_control_character(topic))
        return problem_invalid(problem, "topic: holds a control character");
    for (const char *at = topic; (at = strpbrk(at, "+#")); at++) {
        bool ends_level = !at[1] || (*at == '+' && at[1] == '/');
        if (!ends_level || (at > topic && at[-1] != '/'))
            return problem_invalid(problem,
                                   "topic: + must be a whole level, and # the whole last one");
    }
    return true;
}

/* `\n` is a newline and `\\` a backslash; any other backslash stays. */
static char *unescape(char *text) {
    char *out = text;
    for (const char *at = text; *at; at++) {
        bool escaped = at[0] == '\\' && (at[1] == 'n' || at[1] == '\\');
        at += escaped;
        *out++ = escaped && *at == 'n' ? '\n' : *at;
    }
    *out = '\0';
    return text;
}

static char *copy_option(const struct section *section, int option) {
    const struct entry *entry = section_find(section, screen_options[option].name);
    return entry ? must_copy_text(entry->value) : NULL;
}

bool feed_section_read(const struct section *section, struct feed_config *feed,
                       struct problem *problem) {
    AUTO_FORM form = form_new(feed_keys);
    AUTO_FORM options = form_new(screen_options);
    if (!name_check("the name in [screen NAME]", section->name, problem))
        return section_locate(section, problem);
    if (!section_fill(section, &form, &options, problem))
        return false;
    *feed = (struct feed_config){
        .name = must_copy_text(section->name),
        .display = form_take_text(&form, KEY_DISPLAY),
        .topic = form_take_text(&form, KEY_TOPIC),
        .text = unescape(form_take_text(&form, KEY_TEXT)),
        .text_place = section_place(section, feed_keys[KEY_TEXT].name),
        .ttl = copy_option(section, SCREEN_TTL),
        .priority = copy_option(section, SCREEN_PRIORITY),
        .dwell = copy_option(section, SCREEN_DWELL),
        .align = copy_option(section, SCREEN_ALIGN),
        .overflow = copy_option(section, SCREEN_OVERFLOW),
        .blink = copy_option(section, SCREEN_BLINK),
    };
    return check_topic(feed->topic, problem) || section_locate(section, problem);
}
