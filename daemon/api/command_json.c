#include "daemon/api/command_json.h"

#include <strings.h>

#include "daemon/api/command_keys.h"
#include "daemon/config/screen_options.h"

#define DEFAULT_NOTIFICATION_TIME (5 * SECOND)

enum {
    IN_COMMAND = 1 << 0,
    IN_NOTIFICATION = 1 << 1,
    IN_BOTH = IN_COMMAND | IN_NOTIFICATION,
    TAKES_TEXT = 1 << 2,
    OF_SCREEN = 1 << 3, /* changes the screen */
    OF_SLIDE = IN_BOTH | OF_SCREEN,
    OF_CONTENT = 1 << 4, /* concerns only screens or notifications, as OF_SCREEN does */
};

static bool has_line(const struct display *display, unsigned line) {
    return line < display_capabilities(display)->line_count;
}

static bool has_setting(const struct display *display, unsigned setting) {
    const struct capabilities *capabilities = display_capabilities(display);
    if (setting == SETTING_COLOR)
        return capabilities->color_levels > 0;
    return setting == SETTING_CONTRAST ? capabilities->contrast : capabilities->backlight;
}

static bool has_switches(const struct display *display, unsigned group) {
    return display_capabilities(display)->switches[group].count > 0;
}

static bool has_buzzer(const struct display *display, unsigned unused) {
    (void)unused;
    return display_capabilities(display)->beep_max > 0;
}

static bool has_sensors(const struct display *display, unsigned unused) {
    (void)unused;
    return display_capabilities(display)->sensor_count > 0;
}

static key_reader_fn read_notify;

#define LINE_KEY(number)                                                                           \
    { "line" #number, command_read_line, (number)-1, OF_SLIDE | TAKES_TEXT, has_line }

enum { FIRST_LINE_KEY = 1 };

static const struct command_key keys[] = {
    {"text", command_read_text, 0, OF_SLIDE | TAKES_TEXT, NULL},
    LINE_KEY(1),
    LINE_KEY(2),
    LINE_KEY(3),
    LINE_KEY(4),
    LINE_KEY(5),
    LINE_KEY(6),
    LINE_KEY(7),
    LINE_KEY(8),
    {"align", command_read_screen_option, SCREEN_ALIGN, OF_SLIDE, NULL},
    {"size", command_read_size, 0, OF_SLIDE, NULL},
    {"overflow", command_read_screen_option, SCREEN_OVERFLOW, OF_SLIDE, NULL},
    {"blink", command_read_screen_option, SCREEN_BLINK, OF_SLIDE, NULL},
    {"screen", command_read_screen_name, 0, IN_COMMAND | OF_CONTENT | TAKES_TEXT, NULL},
    {"priority", command_read_screen_option, SCREEN_PRIORITY, IN_COMMAND | OF_SCREEN, NULL},
    {"dwell", command_read_screen_option, SCREEN_DWELL, IN_COMMAND | OF_SCREEN, NULL},
    {"ttl", command_read_screen_option, SCREEN_TTL, IN_COMMAND | OF_SCREEN, NULL},
    {"remove", command_read_remove, 0, IN_COMMAND | OF_CONTENT, NULL},
    {"brightness", command_read_brightness, SETTING_BRIGHTNESS, IN_COMMAND, NULL},
    {"power", command_read_on_off, SETTING_POWER, IN_COMMAND, NULL},
    {"backlight", command_read_on_off, SETTING_BACKLIGHT, IN_COMMAND, has_setting},
    {"contrast", command_read_contrast, SETTING_CONTRAST, IN_COMMAND, has_setting},
    {"color", command_read_color, SETTING_COLOR, IN_COMMAND, has_setting},
    {"leds", command_read_switches, SWITCH_LEDS, IN_COMMAND, has_switches},
    {"outputs", command_read_switches, SWITCH_OUTPUTS, IN_COMMAND, has_switches},
    {"symbols", command_read_switches, SWITCH_SYMBOLS, IN_COMMAND, has_switches},
    {"notify", read_notify, 0, IN_COMMAND | OF_CONTENT | TAKES_TEXT, NULL},
    {"dismiss", command_read_dismiss, 0, IN_COMMAND | OF_CONTENT | TAKES_TEXT, NULL},
    {"show", command_read_show, 0, IN_COMMAND | TAKES_TEXT, NULL},
    {"beep", command_read_beep, 0, IN_BOTH, has_buzzer},
    {"read", command_read_sensor, 0, IN_COMMAND, has_sensors},
    {"test", command_read_test, 0, IN_COMMAND, NULL},
    {"native", command_read_native, 0, IN_COMMAND, NULL},
    {"name", command_read_notification_name, 0, IN_NOTIFICATION, NULL},
    {"duration", command_read_notification_duration, 0, IN_NOTIFICATION, NULL},
    {"priority", command_read_notification_priority, 0, IN_NOTIFICATION, NULL},
};

_Static_assert(COUNT_OF(keys) < MAX_COMMAND_KEYS, "a list of the keys has room for its NULL");

static const struct command_key *find_key(const char *name, unsigned place) {
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i].flags & place && strcasecmp(keys[i].name, name) == 0)
            return &keys[i];
    return NULL;
}

static bool is_supported(const struct command_key *key, const struct display *display) {
    return !key->is_supported || key->is_supported(display, key->index);
}

static void list_keys(const struct display *display, unsigned place, const char **names) {
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i].flags & place && is_supported(&keys[i], display))
            *names++ = keys[i].name;
    *names = NULL;
}

static bool refuse_key(const struct draft *draft, const char *name, unsigned place) {
    const struct command_key *key = find_key(name, place);
    const char *names[MAX_COMMAND_KEYS];
    list_keys(draft->display, place, names);
    if (!key && find_key(name, IN_NOTIFICATION))
        return problem_invalid(draft->problem, "%s: belongs inside the object of notify", name);
    if (!key)
        return problem_unknown(draft->problem, "key", name, names);
    problem_set(draft->problem, PROBLEM_UNSUPPORTED, "%s: this %s has none; it takes ", key->name,
                display_device(draft->display)->protocol->name);
    problem_append_list(draft->problem, names);
    return false;
}

/* `flags` gathers those of the keys that were read. */
static bool read_keys(struct draft *draft, const cJSON *object, unsigned place, unsigned *flags) {
    if (!json_check_unique_keys(object, draft->problem))
        return false;
    for (const cJSON *member = object->child; member; member = member->next) {
        if (place == IN_COMMAND && strcasecmp(member->string, "id") == 0)
            continue;
        const struct command_key *key = find_key(member->string, place);
        if (!key || !is_supported(key, draft->display))
            return refuse_key(draft, member->string, place);
        if (!key->read(draft, key, member))
            return false;
        *flags |= key->flags;
    }
    return true;
}

static bool read_notify(struct draft *draft, const struct command_key *key, const cJSON *json) {
    struct notification_change *notify = &draft->command->content.notify;
    struct screen_change content = {0};
    struct draft inner = *draft;
    unsigned flags = 0;
    notify->given = true;
    notify->duration = DEFAULT_NOTIFICATION_TIME;
    inner.screen = &content;
    inner.beep = &notify->beep;
    if (!cJSON_IsObject(json)) {
        bool is_text = command_read_text(&inner, key, json);
        notify->slide = content.slide;
        return is_text;
    }
    bool valid = read_keys(&inner, json, IN_NOTIFICATION, &flags) &&
                 (flags & TAKES_TEXT ||
                  problem_invalid(draft->problem, "has nothing to show; add text or line1"));
    notify->slide = content.slide;
    return valid || problem_prefix(draft->problem, "%s: ", key->name);
}

bool command_from_json(const cJSON *object, const struct display *display, struct command *command,
                       struct problem *problem) {
    struct screen_change *screen = &command->content.screen;
    struct draft draft = {
        .display = display,
        .capabilities = display_capabilities(display),
        .command = command,
        .screen = screen,
        .beep = &command->beep,
        .problem = problem,
    };
    unsigned flags = 0;
    if (!cJSON_IsObject(object))
        return problem_invalid(problem,
                               "a command is one JSON object, such as {\"text\": \"Hello\"}");
    if (!read_keys(&draft, object, IN_COMMAND, &flags))
        return false;
    if (screen->remove && flags & OF_SCREEN)
        return problem_invalid(problem,
                               "remove: cannot come with content or options for the same screen");
    if (!screen->name && (screen->remove || flags & OF_SCREEN))
        screen->name = must_copy_text("main");
    return true;
}

bool command_key_takes_text(const char *name) {
    const struct command_key *key = find_key(name, IN_COMMAND);
    return key && key->flags & TAKES_TEXT;
}

bool command_has_key(const char *name) {
    return strcasecmp(name, "id") == 0 || find_key(name, IN_COMMAND);
}

bool notification_has_key(const char *name) {
    return find_key(name, IN_NOTIFICATION);
}

bool command_key_is_content(const char *name) {
    const struct command_key *key = find_key(name, IN_COMMAND);
    return key && key->flags & (OF_SCREEN | OF_CONTENT);
}

void command_list_keys(const struct display *display, const char *names[MAX_COMMAND_KEYS]) {
    list_keys(display, IN_COMMAND, names);
}

const char *command_line_key(unsigned line) {
    return keys[FIRST_LINE_KEY + line].name;
}
