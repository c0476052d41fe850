#include <stdlib.h>
#include <string.h>

#include "daemon/base/encoding.h"
#include "daemon/config/screen_options.h"
#include "daemon/config/section.h"

#define NAMED_TOPIC "topic."
#define SEPARATORS " \t,"

enum { MAX_TOPIC = 1024 };

enum {
    KEY_DISPLAY,
    KEY_TOPIC,
    KEY_NAMED_TOPIC, /* only for the manuals */
    KEY_TEMPLATES,
    KEY_WHEN = KEY_TEMPLATES + FEED_TEMPLATES,
    KEY_PER_TOPIC,
    KEY_NOTIFY,
    KEY_DURATION, /* from here on, they are keys of a command */
    KEY_BEEP,
    KEY_SIZE,
};

#define LINE_PARAM(number) OPTIONAL_TEXT("line" #number, "a template for that line alone")

const struct param feed_keys[] = {
    [KEY_DISPLAY] = REQUIRED_PARAM(PARAM_TEXT, "display", 0, 0,
                                   "the name of the display that shows this screen, or several"),
    [KEY_TOPIC] = OPTIONAL_PARAM(
        PARAM_TEXT, "topic", 1, MAX_TOPIC, NULL,
        "the MQTT topic that feeds this screen. It may have the wildcards `+` and `#`",
        .implied = "none: always shown"),
    [KEY_NAMED_TOPIC] = OPTIONAL_TEXT(NAMED_TOPIC "NAME", "one of up to 16 topics, as `{NAME}`"),
    [KEY_TEMPLATES] = OPTIONAL_TEXT(
        "text", "a [template](screens.md#templates), such as `{a.b:.1} W`", .implied = "`{}`"),
    LINE_PARAM(1),
    LINE_PARAM(2),
    LINE_PARAM(3),
    LINE_PARAM(4),
    LINE_PARAM(5),
    LINE_PARAM(6),
    LINE_PARAM(7),
    LINE_PARAM(8),
    [KEY_WHEN] = OPTIONAL_TEXT("when", "which messages count, as in `id == 7`"),
    [KEY_PER_TOPIC] = OPTIONAL_BOOLEAN("per_topic", NULL, "a screen for each topic that matches"),
    [KEY_NOTIFY] = OPTIONAL_BOOLEAN("notify", NULL, "each message is a notification"),
    [KEY_DURATION] =
        OPTIONAL_NUMBER("duration", 0, MAX_SECONDS, NULL, "of a notification", .implied = "`5`"),
    [KEY_BEEP] = OPTIONAL_BOOLEAN("beep", NULL, "a notification sounds"),
    [KEY_SIZE] = OPTIONAL_CHOICE("size", CHOICES("1", "2", "3", "4", "auto"), NULL,
                                 "how many lines high its text is"),
    {0},
};

static bool topic_check(const char *topic, struct problem *problem) {
    if (!*topic || strlen(topic) > MAX_TOPIC)
        return problem_invalid(problem, "must have 1 to %d bytes", MAX_TOPIC);
    if (has_control_character(topic))
        return problem_invalid(problem, "holds a control character");
    for (const char *at = topic; (at = strpbrk(at, "+#")); at++) {
        bool ends_level = !at[1] || (*at == '+' && at[1] == '/');
        if (!ends_level || (at > topic && at[-1] != '/'))
            return problem_invalid(problem, "+ must be a whole level, and # the whole last one");
    }
    return true;
}

static bool topic_add(struct feed_config *feed, const struct entry *entry,
                      struct problem *problem) {
    const char *name = text_after(entry->key, NAMED_TOPIC);
    if (feed->topic_count == MAX_FEED_TOPICS)
        return problem_invalid(problem, "a [screen] follows at most %d topics", MAX_FEED_TOPICS);
    if (feed->per_topic && !strpbrk(entry->value, "+#"))
        return problem_invalid(problem, "needs a wildcard for per_topic, as in rooms/+/air");
    if ((name && !name_check("its name", name, problem)) || !topic_check(entry->value, problem))
        return false;
    feed->topic_names[feed->topic_count] = must_copy_text(name ? name : "");
    feed->topics[feed->topic_count++] = must_copy_text(entry->value);
    return true;
}

static bool topics_read(const struct section *section, struct feed_config *feed,
                        struct problem *problem) {
    for (size_t i = 0; i < section->entry_count; i++) {
        const struct entry *entry = &section->entries[i];
        if (text_after(entry->key, "topic") && !topic_add(feed, entry, problem))
            return problem_prefix(problem, "%s:%u: %.80s: ", section->path, entry->line,
                                  entry->key);
    }
    return true;
}

static bool displays_read(char *names, struct feed_config *feed, struct problem *problem) {
    for (char *name; (name = strsep(&names, SEPARATORS));) {
        if (!*name || feed_config_has_display(feed, name))
            continue;
        if (feed->display_count == MAX_DISPLAYS)
            return problem_invalid(problem, "display: names more than %d", MAX_DISPLAYS);
        feed->displays = must_resize(feed->displays, (feed->display_count + 1) * sizeof(char *));
        feed->displays[feed->display_count++] = must_copy_text(name);
    }
    return feed->display_count > 0 || problem_invalid(problem, "display: names none");
}

/* `\n` is a newline and `\\` a backslash; any other backslash stays. */
static void unescape(char *text) {
    char *out = text;
    for (const char *at = text; *at; at++) {
        bool escaped = at[0] == '\\' && (at[1] == 'n' || at[1] == '\\');
        at += escaped;
        *out++ = escaped && *at == 'n' ? '\n' : *at;
    }
    *out = '\0';
}

static struct feed_source source_take(const struct section *section, struct form *form, int key) {
    char *text = form_take_text(form, key);
    return (struct feed_source){text, section_place(section, feed_keys[key].name)};
}

static bool templates_read(const struct section *section, struct form *form,
                           struct feed_config *feed, struct problem *problem) {
    bool has_any = false;
    for (int i = 0; i < FEED_TEMPLATES; i++) {
        feed->templates[i] = source_take(section, form, KEY_TEMPLATES + i);
        has_any |= feed->templates[i].text != NULL;
        if (feed->templates[i].text)
            unescape(feed->templates[i].text);
    }
    feed->when = source_take(section, form, KEY_WHEN);
    if (has_any)
        return true;
    feed->templates[FEED_TEXT].text = must_copy_text("{}");
    return form->values[KEY_TOPIC].given ||
           problem_invalid(problem, "has nothing to show; add text, line1 or topic");
}

static bool key_passes_on(const char *key) {
    int own = params_find(feed_keys, key);
    return own >= KEY_DURATION || params_find(screen_options, key) >= 0;
}

static const char *key_as_listed(const char *key) {
    const struct param *table = params_find(feed_keys, key) >= 0 ? feed_keys : screen_options;
    return params_find(table, key) >= 0 ? table[params_find(table, key)].name : key;
}

/* A sum, so that the order of the keys does not count. */
static void options_read(const struct section *section, struct feed_config *feed) {
    struct feed_option *option = must_allocate((section->entry_count + 1) * sizeof *option);
    feed->options = option;
    feed->fingerprint = hash_text(section->name);
    for (size_t i = 0; i < section->entry_count; i++) {
        const char *key = key_as_listed(section->entries[i].key),
                   *value = section->entries[i].value;
        AUTO_FREE char *line = must_format("%s=%s", key, value);
        feed->fingerprint += key == feed_keys[KEY_DISPLAY].name ? 0 : hash_text(line);
        if (key_passes_on(key))
            *option++ = (struct feed_option){key, must_copy_text(value)};
    }
}

static bool keys_refuse(const struct section *section, const char *const *keys, const char *reason,
                        struct problem *problem) {
    for (; *keys; keys++) {
        const struct entry *entry = section_find(section, *keys);
        int own = params_find(feed_keys, *keys);
        bool is_on = true;
        if (entry && own >= 0 && feed_keys[own].type == PARAM_BOOLEAN)
            parse_boolean(entry->value, &is_on);
        if (entry && is_on)
            return problem_invalid(problem, "%s: %s", *keys, reason);
    }
    return true;
}

static bool combination_check(const struct section *section, const struct feed_config *feed,
                              struct problem *problem) {
    if (feed->topic_count == 0 &&
        !keys_refuse(section, CHOICES("when", "per_topic", "notify", "ttl"), "needs a topic",
                     problem))
        return false;
    if (!feed->notify)
        return keys_refuse(section, CHOICES("duration", "beep"), "needs notify = true", problem);
    return keys_refuse(section, CHOICES("per_topic", "ttl", "dwell"),
                       "is for a screen; with notify there is none, and duration sets the time",
                       problem);
}

/* The named topics are in no table. */
static bool forms_fill(const struct section *section, struct form *form, struct form *options,
                       struct problem *problem) {
    AUTO_FREE struct entry *entries = must_allocate(section->entry_count * sizeof *entries);
    struct section listed = *section;
    listed.entries = entries;
    listed.entry_count = 0;
    for (size_t i = 0; i < section->entry_count; i++)
        if (!text_after(section->entries[i].key, NAMED_TOPIC))
            entries[listed.entry_count++] = section->entries[i];
    return section_fill(&listed, form, options, problem);
}

bool feed_section_read(const struct section *section, struct feed_config *feed,
                       struct problem *problem) {
    AUTO_FORM form = form_new(feed_keys);
    AUTO_FORM options = form_new(screen_options);
    if (!name_check("the name in [screen NAME]", section->name, problem))
        return section_locate(section, problem);
    if (!forms_fill(section, &form, &options, problem))
        return false;
    feed->name = must_copy_text(section->name);
    feed->ttl = value_duration(&options.values[SCREEN_TTL]);
    feed->notify = form.values[KEY_NOTIFY].integer;
    feed->beep = form.values[KEY_BEEP].integer;
    feed->per_topic = form.values[KEY_PER_TOPIC].integer;
    options_read(section, feed);
    if (!topics_read(section, feed, problem))
        return false;
    return (displays_read(form.values[KEY_DISPLAY].text, feed, problem) &&
            templates_read(section, &form, feed, problem) &&
            combination_check(section, feed, problem)) ||
           section_locate(section, problem);
}

bool feed_config_has_display(const struct feed_config *feed, const char *display) {
    for (size_t i = 0; i < feed->display_count; i++)
        if (strcmp(feed->displays[i], display) == 0)
            return true;
    return false;
}

static void source_clear(struct feed_source *source) {
    free(source->text);
    free(source->place);
}

void feed_config_clear(struct feed_config *feed) {
    for (size_t i = 0; i < feed->display_count; i++)
        free(feed->displays[i]);
    for (size_t i = 0; i < feed->topic_count; i++) {
        free(feed->topics[i]);
        free(feed->topic_names[i]);
    }
    for (size_t i = 0; i < FEED_TEMPLATES; i++)
        source_clear(&feed->templates[i]);
    source_clear(&feed->when);
    for (struct feed_option *option = feed->options; option && option->key; option++)
        free(option->value);
    free(feed->options);
    free(feed->displays);
    free(feed->name);
}
