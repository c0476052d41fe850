#include "protocols/core/capabilities.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

const char *const line_kind_names[] = {
    "character", "pixels", "7seg", "14seg", "16seg", "17seg", "bar", "matrix", "raw", NULL,
};

const char *const switch_group_names[SWITCH_GROUPS] = {"leds", "outputs", "symbols"};

const char *sensor_unit(const struct sensor *sensor) {
    static const char *const units[] = {
        [SENSOR_LIGHT] = "%",  [SENSOR_COUNT] = "",         [SENSOR_VOLTAGE] = "V",
        [SENSOR_ANALOG] = "V", [SENSOR_TEMPERATURE] = "°C", [SENSOR_FAN] = "rpm",
        [SENSOR_PIN] = "",
    };
    return units[sensor->kind];
}

unsigned capabilities_cell_count(const struct capabilities *capabilities) {
    if (capabilities->line_count == 0)
        return 0;
    const struct line *last = &capabilities->lines[capabilities->line_count - 1];
    return last->first + last->columns;
}

bool capabilities_add_line(struct capabilities *capabilities, struct line line,
                           struct problem *problem) {
    line.first = capabilities_cell_count(capabilities);
    if (capabilities->line_count == MAX_LINES || line.first + line.columns > MAX_CELLS)
        return problem_invalid(problem, "a display has at most %d lines and %d cells in all",
                               MAX_LINES, MAX_CELLS);
    capabilities->lines[capabilities->line_count++] = line;
    return true;
}

#define FORMAT_LABEL(label, format)                                                                \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        vsnprintf(label, sizeof(label), format, arguments);                                        \
        va_end(arguments);                                                                         \
    } while (0)

void capabilities_name_model(struct capabilities *capabilities, const char *format, ...) {
    FORMAT_LABEL(capabilities->model, format);
}

unsigned capabilities_add_sensor(struct capabilities *capabilities, struct sensor sensor,
                                 const char *name_format, ...) {
    assert(capabilities->sensor_count < MAX_SENSORS);
    FORMAT_LABEL(sensor.name, name_format);
    capabilities->sensors[capabilities->sensor_count] = sensor;
    return capabilities->sensor_count++;
}

unsigned capabilities_add_key(struct capabilities *capabilities, const char *name_format, ...) {
    assert(capabilities->key_count < MAX_KEYS);
    FORMAT_LABEL(capabilities->keys[capabilities->key_count].name, name_format);
    return capabilities->key_count++;
}

unsigned capabilities_add_switch(struct capabilities *capabilities, enum switch_group group,
                                 const char *name_format, ...) {
    struct switch_names *switches = &capabilities->switches[group];
    assert(switches->count < MAX_SWITCHES);
    FORMAT_LABEL(switches->names[switches->count], name_format);
    return switches->count++;
}

int capabilities_find_sensor(const struct capabilities *capabilities, const char *name) {
    for (unsigned i = 0; i < capabilities->sensor_count; i++)
        if (strcasecmp(capabilities->sensors[i].name, name) == 0)
            return (int)i;
    return -1;
}

int capabilities_find_key(const struct capabilities *capabilities, const char *name) {
    for (unsigned i = 0; i < capabilities->key_count; i++)
        if (strcasecmp(capabilities->keys[i].name, name) == 0)
            return (int)i;
    return -1;
}

int capabilities_find_switch(const struct capabilities *capabilities, enum switch_group group,
                             const char *name) {
    for (unsigned i = 0; i < capabilities->switches[group].count; i++)
        if (strcasecmp(capabilities->switches[group].names[i], name) == 0)
            return (int)i;
    return -1;
}

int capabilities_light_sensor(const struct capabilities *capabilities) {
    for (unsigned i = 0; i < capabilities->sensor_count; i++)
        if (capabilities->sensors[i].kind == SENSOR_LIGHT)
            return (int)i;
    return -1;
}

bool capabilities_refuse_sensor(const struct capabilities *capabilities, const char *name,
                                struct problem *problem) {
    const char *names[MAX_SENSORS + 1] = {0};
    for (unsigned i = 0; i < capabilities->sensor_count; i++)
        names[i] = capabilities->sensors[i].name;
    return problem_unknown(problem, "sensor", name, names);
}
