#include "daemon/mqtt/home_assistant/entities.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "daemon/api/json_writer.h"
#include "daemon/mqtt/topics.h"

/* Home Assistant takes a longer state as an error. */
enum { MAX_TEXT_STATE = 255 };

enum { MAX_PHRASE = 256 };

/* The entity that is being written. */
struct draft {
    const struct display *display;
    const struct capabilities *capabilities;
    entity_fn *visit;
    void *context;
    const char *platform;
    struct buffer id, json;
};

/* `kind` and `label` make both the id and the name: "line" and "2" are `line_2`, "Line 2". */
static void draft_begin(struct draft *draft, const char *platform, const char *kind,
                        const char *label) {
    char name[MAX_PHRASE];
    snprintf(name, sizeof name, "%s%s%s", kind, label[0] ? " " : "", label);
    for (char *at = name; *at; at++) {
        if (*at == '_')
            *at = ' ';
        unsigned char letter = *at;
        if (letter == ' ' || (isascii(letter) && isalnum(letter)))
            buffer_printf(&draft->id, "%c", letter == ' ' ? '_' : tolower(letter));
        else
            buffer_printf(&draft->id, "X%02x", letter);
    }
    name[0] = toupper((unsigned char)name[0]);
    draft->platform = platform;
    json_begin_object(&draft->json, NULL);
    json_put_text(&draft->json, "name", name);
}

static void draft_end(struct draft *draft) {
    draft->visit(draft->context, &(struct entity){draft->platform, draft->id.data, &draft->json});
    buffer_free(&draft->id);
    buffer_free(&draft->json);
}

PRINTF_LIKE(3)
static void draft_put(struct draft *draft, const char *key, const char *format, ...) {
    char text[MAX_PHRASE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    json_put_text(&draft->json, key, text);
}

#define draft_put_topic(draft, key, ...)                                                           \
    draft_take(draft, key, topic_of_display(display_name((draft)->display), __VA_ARGS__))

static void draft_take(struct draft *draft, const char *key, char *text) {
    AUTO_FREE char *taken = text;
    json_put_text(&draft->json, key, taken);
}

/* A JSON string is a valid string in a template too. */
static char *label_quote(const char *label) {
    struct buffer quoted = {0};
    json_put_text(&quoted, NULL, label);
    return buffer_take(&quoted);
}

static void draft_put_percent_range(struct draft *draft) {
    json_put_integer(&draft->json, "min", 0);
    json_put_integer(&draft->json, "max", 100);
    draft_put(draft, "unit_of_measurement", "%%");
}

static void line_describe(struct draft *draft, unsigned index) {
    char number[MAX_LABEL];
    snprintf(number, sizeof number, "%u", index + 1);
    enum line_kind kind = draft->capabilities->lines[index].kind;
    if (kind == LINE_BAR || kind == LINE_RAW) {
        draft_begin(draft, "number", "line", number);
        draft_put_topic(draft, "command_topic", "set");
        draft_put(draft, "command_template", "{\"line%s\": {\"bar\": {{ value }} } }", number);
        draft_put_percent_range(draft);
    } else {
        draft_begin(draft, "text", "line", number);
        draft_put_topic(draft, "command_topic", "set/line%s", number);
        draft_put_topic(draft, "state_topic", "state");
        draft_put(draft, "value_template", "{{ value_json.shown[%u][:%d] }}", index,
                  MAX_TEXT_STATE);
        json_put_integer(&draft->json, "max", MAX_TEXT_STATE);
    }
    draft_end(draft);
}

static void button_describe(struct draft *draft, const char *key) {
    draft_begin(draft, "button", key, "");
    draft_put_topic(draft, "command_topic", "set/%s", key);
    draft_put(draft, "payload_press", "true");
    draft_end(draft);
}

static void actions_describe(struct draft *draft) {
    draft_begin(draft, ANCHOR_ENTITY, ANCHOR_ENTITY, "");
    draft_put_topic(draft, "command_topic", "set/notify");
    draft_end(draft);
    button_describe(draft, "dismiss");
    if (draft->capabilities->beep_max > 0)
        button_describe(draft, "beep");
}

/* `condition` is about the state's `settings`. */
static void draft_put_switch_state(struct draft *draft, const char *key, const char *condition) {
    draft_put_topic(draft, "state_topic", "state");
    draft_put(draft, key, "{{ 'ON' if value_json.settings.%s else 'OFF' }}", condition);
}

static void flag_describe(struct draft *draft, const char *key) {
    draft_begin(draft, "switch", key, "");
    draft_put_topic(draft, "command_topic", "set/%s", key);
    draft_put_switch_state(draft, "value_template", key);
    draft_end(draft);
}

/* ON follows each brightness, so it goes to `power`, which leaves the brightness alone. */
static void light_describe(struct draft *draft) {
    draft_begin(draft, "light", "display", "");
    draft_put_topic(draft, "command_topic", "set/power");
    draft_put_switch_state(draft, "state_value_template", "power");
    draft_put_topic(draft, "brightness_command_topic", "set/brightness");
    draft_put_topic(draft, "brightness_state_topic", "state");
    draft_put(draft, "brightness_value_template", "%s",
              "{% set s = value_json.settings %}"
              "{{ s.brightness if s.brightness is number else s.effective_brightness }}");
    json_put_integer(&draft->json, "brightness_scale", 100);
    draft_end(draft);
}

static void automatic_brightness_describe(struct draft *draft) {
    draft_begin(draft, "switch", "automatic_brightness", "");
    draft_put_topic(draft, "command_topic", "set/brightness");
    draft_put(draft, "payload_on", "auto");
    draft_put(draft, "payload_off", "%u", display_config(draft->display)->brightness_max);
    draft_put_switch_state(draft, "value_template", "brightness == 'auto'");
    draft_put(draft, "state_on", "ON");
    draft_put(draft, "state_off", "OFF");
    draft_put(draft, "entity_category", "config");
    draft_end(draft);
}

static void contrast_describe(struct draft *draft) {
    draft_begin(draft, "number", "contrast", "");
    draft_put_topic(draft, "command_topic", "set/contrast");
    draft_put_topic(draft, "state_topic", "state");
    draft_put(draft, "value_template", "{{ value_json.settings.get('contrast') }}");
    draft_put_percent_range(draft);
    draft_put(draft, "entity_category", "config");
    draft_end(draft);
}

static void settings_describe(struct draft *draft) {
    if (draft->capabilities->dimmable)
        light_describe(draft);
    else
        flag_describe(draft, "power");
    if (draft->capabilities->dimmable && display_can_dim_itself(draft->display))
        automatic_brightness_describe(draft);
    if (draft->capabilities->backlight)
        flag_describe(draft, "backlight");
    if (draft->capabilities->contrast)
        contrast_describe(draft);
}

static void switch_describe(struct draft *draft, enum switch_group group, const char *label) {
    static const char *const kinds[SWITCH_GROUPS] = {"LED", "output", "symbol"};
    if (strpbrk(label, "+#"))
        return; /* no topic can name it */
    AUTO_FREE char *quoted = label_quote(label);
    AUTO_FREE char *condition = must_format("%s.get(%s)", switch_group_names[group], quoted);
    draft_begin(draft, "switch", kinds[group], label);
    draft_put_topic(draft, "command_topic", "set/%s/%s", switch_group_names[group], label);
    draft_put_switch_state(draft, "value_template", condition);
    draft_end(draft);
}

static void sensor_describe(struct draft *draft, const struct sensor *sensor) {
    /* Light has no class: `illuminance` is for lux only. */
    static const struct {
        const char *device_class;
        bool diagnostic, disabled;
    } traits[] = {
        [SENSOR_LIGHT] = {0},
        [SENSOR_COUNT] = {.diagnostic = true},
        [SENSOR_VOLTAGE] = {.device_class = "voltage", .diagnostic = true},
        [SENSOR_ANALOG] = {.device_class = "voltage", .disabled = true},
        [SENSOR_TEMPERATURE] = {.device_class = "temperature"},
        [SENSOR_PIN] = {.disabled = true},
    };
    draft_begin(draft, sensor->kind == SENSOR_PIN ? "binary_sensor" : "sensor", sensor->name, "");
    draft_put_topic(draft, "state_topic", "sensor/%s", sensor->name);
    if (sensor->kind != SENSOR_PIN) {
        draft_put(draft, "state_class", "measurement");
        json_put_integer(&draft->json, "suggested_display_precision", sensor->decimals);
    }
    if (sensor_unit(sensor)[0])
        json_put_text(&draft->json, "unit_of_measurement", sensor_unit(sensor));
    if (traits[sensor->kind].device_class)
        json_put_text(&draft->json, "device_class", traits[sensor->kind].device_class);
    if (traits[sensor->kind].diagnostic)
        draft_put(draft, "entity_category", "diagnostic");
    if (traits[sensor->kind].disabled)
        json_put_boolean(&draft->json, "enabled_by_default", false);
    draft_end(draft);
}

/* All keys share a topic. Each entity turns the others' events into nothing, which is ignored. */
static void key_describe(struct draft *draft, const struct key *key) {
    AUTO_FREE char *quoted = label_quote(key->name);
    draft_begin(draft, "event", "key", key->name);
    draft_put_topic(draft, "state_topic", "key");
    draft_put(draft, "value_template", "{{ value if value_json.key == %s else '' }}", quoted);
    draft_put(draft, "device_class", "button");
    json_put_raw(&draft->json, "event_types",
                 draft->capabilities->key_releases ? "[\"press\",\"release\",\"hold\"]"
                                                   : "[\"press\"]");
    draft_end(draft);
}

void entities_list(const struct display *display, entity_fn *visit, void *context) {
    const struct capabilities *capabilities = display_capabilities(display);
    struct draft draft = {
        .display = display, .capabilities = capabilities, .visit = visit, .context = context};
    actions_describe(&draft);
    for (unsigned i = 0; i < capabilities->line_count; i++)
        line_describe(&draft, i);
    settings_describe(&draft);
    for (enum switch_group group = 0; group < SWITCH_GROUPS; group++)
        for (unsigned i = 0; i < capabilities->switches[group].count; i++)
            switch_describe(&draft, group, capabilities->switches[group].names[i]);
    for (unsigned i = 0; i < capabilities->sensor_count; i++)
        if (!capabilities->sensors[i].absent && display_polls_sensor(display, i))
            sensor_describe(&draft, &capabilities->sensors[i]);
    for (unsigned i = 0; i < capabilities->key_count; i++)
        key_describe(&draft, &capabilities->keys[i]);
}
