/* Settings, and the actions that need the device. */
#include <math.h>
#include <stdio.h>
#include <strings.h>

#include "daemon/api/command_keys.h"

#define DEFAULT_BEEP_TIME (200 * MSEC)

enum { DEFAULT_BEEP_FREQUENCY = 2000, MAX_NATIVES = 64 };

bool command_read_brightness(struct draft *draft, const struct command_key *key,
                             const cJSON *json) {
    struct preferences *settings = &draft->command->settings;
    const char *text = json_scalar_text(json);
    settings->given |= key->index;
    if (!brightness_parse(text ? text : "", &settings->brightness, draft->problem))
        return false;
    if (settings->brightness == BRIGHTNESS_AUTO && !display_can_dim_itself(draft->display))
        return problem_set(
            draft->problem, PROBLEM_UNSUPPORTED,
            "brightness: auto needs a light sensor that is polled, or light_source in the config; "
            "this display takes 0 to 100");
    return true;
}

/* Undoes the settings that would keep the glass dark, except those that the command gives. */
static void light_up(struct preferences *settings, const struct preferences *kept) {
    if (!kept->backlight && !(settings->given & SETTING_BACKLIGHT)) {
        settings->given |= SETTING_BACKLIGHT;
        settings->backlight = true;
    }
    if (kept->brightness == 0 && !(settings->given & SETTING_BRIGHTNESS)) {
        settings->given |= SETTING_BRIGHTNESS;
        settings->brightness = kept->lit_brightness;
    }
    if (kept->color == COLOR_BLACK && !(settings->given & SETTING_COLOR)) {
        settings->given |= SETTING_COLOR;
        settings->color = COLOR_WHITE;
    }
}

bool command_read_on_off(struct draft *draft, const struct command_key *key, const cJSON *json) {
    struct preferences *settings = &draft->command->settings;
    bool *on = key->index == SETTING_POWER ? &settings->power : &settings->backlight;
    settings->given |= key->index;
    if (!cJSON_IsString(json) || strcasecmp(json->valuestring, "lit") != 0)
        return json_read_boolean(json, key->name, on, draft->problem);
    *on = true;
    light_up(settings, display_preferences(draft->display));
    return true;
}

bool command_read_contrast(struct draft *draft, const struct command_key *key, const cJSON *json) {
    const struct param percent = {.name = key->name, .type = PARAM_NUMBER, .max = 100};
    struct value value = {0};
    if (!json_read_param(json, &percent, &value, draft->problem))
        return false;
    draft->command->settings.given |= key->index;
    draft->command->settings.contrast = (int)lround(value.number);
    return true;
}

bool command_read_color(struct draft *draft, const struct command_key *key, const cJSON *json) {
    struct preferences *settings = &draft->command->settings;
    settings->given |= key->index;
    return (cJSON_IsString(json) && color_parse(json->valuestring, &settings->color)) ||
           problem_invalid(draft->problem,
                           "color: must be a string such as \"#ff8000\" or \"255,128,0\"");
}

/* In any case, and with any blanks around it: a topic or a route brings it as text. */
static bool is_word(const cJSON *json, const char *word) {
    char given[8], more;
    return cJSON_IsString(json) && sscanf(json->valuestring, "%7s %c", given, &more) == 1 &&
           strcasecmp(given, word) == 0;
}

static bool read_switch(struct draft *draft, enum switch_group group, const cJSON *member) {
    struct switches *switches = &draft->command->settings.switches[group];
    int index = capabilities_find_switch(draft->capabilities, group, member->string);
    bool on = false;
    if (index < 0) {
        const char *names[MAX_SWITCHES + 1] = {0};
        for (unsigned i = 0; i < draft->capabilities->switches[group].count; i++)
            names[i] = draft->capabilities->switches[group].names[i];
        return problem_unknown(draft->problem, "name", member->string, names);
    }
    bool may_blink = group == SWITCH_SYMBOLS && draft->capabilities->symbols_blink;
    if (group == SWITCH_OUTPUTS && (cJSON_IsNull(member) || is_word(member, "null"))) {
        switches->let_go |= UINT64_C(1) << index;
    } else if (may_blink && is_word(member, "blink")) {
        switches->blinking |= UINT64_C(1) << index;
        on = true;
    } else if (!json_read_boolean(member, member->string, &on, draft->problem)) {
        if (group == SWITCH_OUTPUTS)
            problem_append(draft->problem, "; or null, to let go of it");
        else if (may_blink)
            problem_append(draft->problem, "; or \"blink\"");
        return false;
    }
    switches->named |= UINT64_C(1) << index;
    switches->on |= (uint64_t)on << index;
    return true;
}

bool command_read_switches(struct draft *draft, const struct command_key *key, const cJSON *json) {
    if (!cJSON_IsObject(json))
        return problem_invalid(draft->problem, "%s: must be an object such as {\"%s\": true}",
                               key->name, draft->capabilities->switches[key->index].names[0]);
    bool valid = json_check_unique_keys(json, draft->problem);
    for (const cJSON *member = json->child; valid && member; member = member->next)
        valid = read_switch(draft, key->index, member);
    return valid || problem_prefix(draft->problem, "%s: ", key->name);
}

static bool read_tone(struct draft *draft, const cJSON *object) {
    const struct param params[] = {
        {.name = "frequency",
         .type = PARAM_NUMBER,
         .min = draft->capabilities->beep_min,
         .max = draft->capabilities->beep_max},
        {.name = "duration", .type = PARAM_NUMBER, .min = 0.01, .max = 60},
        {0},
    };
    struct value values[2] = {0};
    if (!json_read_params(object, params, values, NULL, draft->problem))
        return problem_prefix(draft->problem, "beep: ");
    if (values[0].given)
        draft->beep->frequency = (unsigned)lround(values[0].number);
    if (values[1].given)
        draft->beep->duration = value_duration(&values[1]);
    return true;
}

/* A button of Home Assistant sends PRESS, and a bare trigger sends nothing. */
static bool is_trigger(const cJSON *json) {
    return cJSON_IsString(json) && (!*json->valuestring || !strcasecmp(json->valuestring, "press"));
}

bool command_read_beep(struct draft *draft, const struct command_key *key, const cJSON *json) {
    bool wanted = true;
    if (!cJSON_IsObject(json) && !is_trigger(json) &&
        !json_read_boolean(json, key->name, &wanted, draft->problem)) {
        problem_append(draft->problem, "; or {\"frequency\": 2000, \"duration\": 0.5}");
        return false;
    }
    if (!wanted)
        return true;
    draft->beep->frequency = MAX(draft->capabilities->beep_min,
                                 MIN(DEFAULT_BEEP_FREQUENCY, draft->capabilities->beep_max));
    draft->beep->duration = DEFAULT_BEEP_TIME;
    return !cJSON_IsObject(json) || read_tone(draft, json);
}

bool command_read_sensor(struct draft *draft, const struct command_key *key, const cJSON *json) {
    const char *name = cJSON_GetStringValue(json);
    if (!name || !*name)
        return problem_invalid(draft->problem, "%s: must be a sensor's name, such as \"%s\"",
                               key->name, draft->capabilities->sensors[0].name);
    int sensor = capabilities_find_sensor(draft->capabilities, name);
    if (sensor < 0) {
        capabilities_refuse_sensor(draft->capabilities, name, draft->problem);
        draft->problem->code = PROBLEM_UNSUPPORTED;
        return problem_prefix(draft->problem, "%s: ", key->name);
    }
    draft->command->read = true;
    draft->command->sensor = (unsigned)sensor;
    return true;
}

bool command_read_test(struct draft *draft, const struct command_key *key, const cJSON *json) {
    bool wanted = true;
    if (!is_trigger(json) && !json_read_boolean(json, key->name, &wanted, draft->problem))
        return false;
    draft->command->test = wanted ? TEST_START : TEST_STOP;
    return true;
}

static bool refuse_native(const struct protocol *protocol, const char *name,
                          struct problem *problem) {
    const char *names[MAX_NATIVES + 1] = {0};
    for (size_t i = 0; i < MAX_NATIVES && protocol->natives[i].name; i++)
        names[i] = protocol->natives[i].name;
    return problem_unknown(problem, "command", name, names);
}

static void explain_native(const struct native *native, struct problem *problem) {
    const char *names[MAX_PARAMS + 1];
    size_t count = params_list_names(native->arguments, names);
    problem_append(problem, " (%s; it takes %s", native->help, count ? "" : "no arguments");
    problem_append_list(problem, names);
    problem_append(problem, ")");
}

/* The bare name does for a command without arguments. */
bool command_read_native(struct draft *draft, const struct command_key *key, const cJSON *json) {
    const struct protocol *protocol = display_device(draft->display)->protocol;
    const char *name =
        cJSON_GetStringValue(cJSON_IsObject(json) ? cJSON_GetObjectItem(json, "command") : json);
    struct command *command = draft->command;
    if (!display_config(draft->display)->native)
        return problem_set(draft->problem, PROBLEM_FORBIDDEN,
                           "native: turned off for this display by native = false in the config");
    if (!name)
        return problem_invalid(draft->problem,
                               "native: must be an object such as {\"command\": \"%s\"}",
                               protocol->natives[0].name);
    command->native = protocol_find_native(protocol, name);
    if (!command->native) {
        refuse_native(protocol, name, draft->problem);
        return problem_prefix(draft->problem, "%s: ", key->name);
    }
    command->arguments = values_new(command->native->arguments);
    if (json_read_params(json, command->native->arguments, command->arguments, "command",
                         draft->problem))
        return true;
    explain_native(command->native, draft->problem);
    return problem_prefix(draft->problem, "%s: %s: ", key->name, command->native->name);
}
