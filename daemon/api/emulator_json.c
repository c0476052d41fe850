#include "daemon/api/emulator_json.h"

#include <strings.h>

#include "daemon/api/dots_json.h"
#include "daemon/api/json_values.h"
#include "daemon/api/state_json.h"
#include "protocols/core/fonts/seven_segment.h"

static void put_patterns(struct buffer *out, const struct capabilities *capabilities,
                         const struct frame *frame) {
    json_begin_array(out, "patterns");
    for (const struct line *line = capabilities->lines;
         line < capabilities->lines + capabilities->line_count; line++) {
        json_begin_array(out, NULL);
        for (unsigned i = 0; i < line->columns; i++) {
            struct cell cell = frame->cells[line->first + i];
            json_put_integer(out, NULL,
                             line->kind == LINE_7SEG ? seven_segment_byte(cell) : cell.pattern);
        }
        json_end_array(out);
    }
    json_end_array(out);
}

static void put_lit_switches(struct buffer *out, const struct capabilities *capabilities,
                             const struct glass *glass) {
    for (int group = 0; group < SWITCH_GROUPS; group++) {
        json_begin_array(out, switch_group_names[group]);
        for (unsigned i = 0; i < capabilities->switches[group].count; i++)
            if (glass->switches[group] >> i & 1)
                json_put_text(out, NULL, capabilities->switches[group].names[i]);
        json_end_array(out);
    }
}

void emulator_put_json(struct buffer *out, const struct emulator *emulator) {
    struct glass glass;
    emulator_look(emulator, &glass);
    state_put_lines(out, "glass", &emulator->capabilities, &glass.frame);
    put_patterns(out, &emulator->capabilities, &glass.frame);
    dots_put_json(out, &emulator->capabilities, &glass.dots);
    json_put_integer(out, "brightness", glass.brightness);
    put_lit_switches(out, &emulator->capabilities, &glass);
    json_put_boolean(out, "powered", emulator->powered);
    json_put_integer(out, "lost_bytes", emulator->lost_bytes);
    json_put_text(out, "first_loss", emulator->first_loss);
    json_put_integer(out, "stores", emulator->stores);
    json_put_fields(out, "details", &glass.details);
}

enum { POKE_KEY, POKE_PRESSED, POKE_SENSOR, POKE_VALUE, POKE_POWER };

static const struct param poke_params[] = {
    [POKE_KEY] = {.name = "key", .type = PARAM_TEXT},
    [POKE_PRESSED] = {.name = "pressed", .type = PARAM_BOOLEAN},
    [POKE_SENSOR] = {.name = "sensor", .type = PARAM_TEXT},
    [POKE_VALUE] = {.name = "value", .type = PARAM_TEXT},
    [POKE_POWER] = {.name = "power", .type = PARAM_TEXT},
    {0},
};

static bool refuse_backlog(struct problem *problem) {
    return problem_set(problem, PROBLEM_QUEUE_FULL,
                       "%d presses and power cycles are waiting already", MAX_CUES / 2);
}

static bool poke_key(struct emulator *emulator, const struct value *values,
                     struct problem *problem) {
    int key = capabilities_find_key(&emulator->capabilities, values[POKE_KEY].text);
    if (key < 0) {
        const char *names[MAX_KEYS + 1] = {0};
        for (unsigned i = 0; i < emulator->capabilities.key_count; i++)
            names[i] = emulator->capabilities.keys[i].name;
        return problem_unknown(problem, "key", values[POKE_KEY].text, names);
    }
    if (!values[POKE_PRESSED].given)
        return emulator_tap_key(emulator, key) || refuse_backlog(problem);
    emulator_set_key(emulator, key, values[POKE_PRESSED].integer);
    return true;
}

static bool poke_sensor(struct emulator *emulator, const struct value *values,
                        struct problem *problem) {
    static const struct param number = {
        .name = "value", .type = PARAM_NUMBER, .min = -100000, .max = 100000};
    const char *text = values[POKE_VALUE].given ? values[POKE_VALUE].text : "";
    int sensor = capabilities_find_sensor(&emulator->capabilities, values[POKE_SENSOR].text);
    struct value value = {0};
    bool level;
    if (sensor < 0)
        return capabilities_refuse_sensor(&emulator->capabilities, values[POKE_SENSOR].text,
                                          problem);
    if (parse_boolean(text, &level))
        value.number = level;
    else if (!param_parse(&number, text, &value, problem))
        return false;
    emulator_set_sensor(emulator, sensor, value.number);
    return true;
}

static bool poke_power(struct emulator *emulator, const char *text, struct problem *problem) {
    bool on;
    if (strcasecmp(text, "cycle") == 0)
        return emulator_cycle_power(emulator) || refuse_backlog(problem);
    if (!parse_boolean(text, &on))
        return problem_invalid(problem, "power: must be true, false or \"cycle\", not \"%.40s\"",
                               text);
    emulator_set_power(emulator, on);
    return true;
}

static bool poke_with(struct emulator *emulator, const struct value *values,
                      struct problem *problem) {
    if (values[POKE_KEY].given + values[POKE_SENSOR].given + values[POKE_POWER].given != 1)
        return problem_invalid(problem, "give one of {\"key\": NAME}, {\"sensor\": NAME, "
                                        "\"value\": NUMBER} and {\"power\": \"cycle\"}");
    if (values[POKE_KEY].given)
        return poke_key(emulator, values, problem);
    if (values[POKE_SENSOR].given)
        return poke_sensor(emulator, values, problem);
    return poke_power(emulator, values[POKE_POWER].text, problem);
}

bool emulator_poke(struct emulator *emulator, const cJSON *poke, struct problem *problem) {
    struct value *values = values_new(poke_params);
    bool done =
        (!cJSON_IsObject(poke) || json_read_params(poke, poke_params, values, NULL, problem)) &&
        poke_with(emulator, values, problem);
    values_free(poke_params, values);
    return done;
}
