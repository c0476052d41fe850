#include "daemon/mqtt/home_assistant/settings.h"

#include <string.h>

#define FIND_SETTINGS "{%% set settings = value_json.get('settings', {}) %%}"
#define IS_LIT "settings.get('effective_brightness')"
#define IS_AWAKE "not value_json.get('asleep')"

/* As a payload, it is on and undoes whatever else keeps the glass dark. */
#define LIT "lit"

static void draft_put_state(struct entity_draft *draft, const char *key, const char *on,
                            const char *condition) {
    draft_put_topic(draft, "state_topic", "state");
    draft_put_template(draft, key, FIND_SETTINGS "{{ '%s' if %s else 'OFF' }}", on, condition);
}

/* `on` is both the payload and the state. */
static void flag_describe(struct entity_draft *draft, const char *key, const char *on,
                          const char *condition, bool unconfirmed) {
    draft_begin(draft, "switch", key, "");
    draft->entity.unconfirmed = unconfirmed;
    draft_put_topic(draft, "command_topic", "set/%s", key);
    draft_put(draft, "payload_on", "%s", on);
    draft_put_state(draft, "value_template", on, condition);
    draft_end(draft);
}

static void draft_put_brightness(struct entity_draft *draft) {
    draft_put_topic(draft, "brightness_command_topic", "set/brightness");
    draft_put_topic(draft, "brightness_state_topic", "state");
    draft_put_template(draft, "brightness_value_template", FIND_SETTINGS "%s",
                       "{{ settings.brightness if settings.get('brightness') is number "
                       "else settings.get('effective_brightness', '') }}");
    json_put_integer(&draft->json, "brightness_scale", 100);
}

/* Home Assistant sends and reads "255,128,0". */
static void draft_put_color(struct entity_draft *draft) {
    draft_put_topic(draft, "rgb_command_topic", "set/color");
    draft_put_topic(draft, "rgb_state_topic", "state");
    draft_put_template(draft, "rgb_value_template", FIND_SETTINGS "%s",
                       "{% set c = settings.get('color') %}{% if c %}{{ c[1:3] | int(base=16) }},"
                       "{{ c[3:5] | int(base=16) }},{{ c[5:7] | int(base=16) }}{% endif %}");
}

/* The payload for on follows each brightness, so it must leave one that is not 0 alone. */
static void light_describe(struct entity_draft *draft) {
    draft_begin(draft, "light", "display", "");
    draft_put_topic(draft, "command_topic", "set/power");
    draft_put(draft, "payload_on", LIT);
    draft_put_state(draft, "state_value_template", LIT, IS_LIT);
    if (draft->capabilities->dimmable)
        draft_put_brightness(draft);
    if (draft->capabilities->color_levels)
        draft_put_color(draft);
    draft_end(draft);
}

static void power_describe(struct entity_draft *draft) {
    if (draft->capabilities->dimmable || draft->capabilities->color_levels)
        light_describe(draft);
    else if (draft->capabilities->backlight) /* which has a switch of its own */
        flag_describe(draft, "power", "ON", "settings.get('power') and " IS_AWAKE, false);
    else
        flag_describe(draft, "power", LIT, IS_LIT, false);
}

static void automatic_brightness_describe(struct entity_draft *draft) {
    draft_begin(draft, "switch", "automatic_brightness", "");
    draft_put_topic(draft, "command_topic", "set/brightness");
    draft_put(draft, "payload_on", "auto");
    draft_put(draft, "payload_off", "%u", display_config(draft->display)->brightness_max);
    draft_put_state(draft, "value_template", "ON", "settings.get('brightness') == 'auto'");
    draft_put(draft, "state_on", "ON");
    draft_put(draft, "state_off", "OFF");
    draft_put(draft, "entity_category", "config");
    draft_end(draft);
}

static void contrast_describe(struct entity_draft *draft) {
    draft_begin(draft, "number", "contrast", "");
    draft_put_topic(draft, "command_topic", "set/contrast");
    draft_put_topic(draft, "state_topic", "state");
    draft_put_template(draft, "value_template", FIND_SETTINGS "%s",
                       "{{ settings.get('contrast') }}");
    draft_put_percent_range(draft);
    draft_put(draft, "entity_category", "config");
    draft_end(draft);
}

static void switch_describe(struct entity_draft *draft, enum switch_group group,
                            const char *label) {
    static const char *const kinds[SWITCH_GROUPS] = {"LED", "output", "symbol"};
    if (strpbrk(label, "+#"))
        return; /* no topic can name it */
    AUTO_FREE char *quoted = label_quote(label);
    AUTO_FREE char *condition =
        must_format("settings.get('%s', {}).get(%s)", switch_group_names[group], quoted);
    draft_begin(draft, "switch", kinds[group], label);
    draft_put_topic(draft, "command_topic", "set/%s/%s", switch_group_names[group], label);
    draft_put_state(draft, "value_template", "ON", condition);
    /* Else "turn all off" would drive every pin low, against whatever is wired to it. */
    if (group == SWITCH_OUTPUTS && draft->capabilities->outputs_may_be_inputs)
        json_put_boolean(&draft->json, "enabled_by_default", false);
    draft_end(draft);
}

void settings_describe(struct entity_draft *draft) {
    const struct capabilities *capabilities = draft->capabilities;
    power_describe(draft);
    if (capabilities->dimmable && display_can_dim_itself(draft->display))
        automatic_brightness_describe(draft);
    if (capabilities->backlight)
        flag_describe(draft, "backlight", LIT,
                      "settings.get('backlight') and settings.get('brightness') and " IS_AWAKE,
                      capabilities->backlight_unconfirmed);
    if (capabilities->contrast)
        contrast_describe(draft);
    for (enum switch_group group = 0; group < SWITCH_GROUPS; group++)
        for (unsigned i = 0; i < capabilities->switches[group].count; i++)
            switch_describe(draft, group, capabilities->switches[group].names[i]);
}
