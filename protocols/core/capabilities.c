#include "protocols/core/capabilities.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

const char *const line_kind_names[] = {
    "character", "7seg", "14seg", "16seg", "17seg", "bar", "matrix", "raw", NULL,
};

const char *const switch_group_names[SWITCH_GROUPS] = {"leds", "outputs", "symbols"};

const char *sensor_unit(const struct sensor *sensor) {
    static const char *const units[] = {
        [SENSOR_LIGHT] = "%",  [SENSOR_COUNT] = "",         [SENSOR_VOLTAGE] = "V",
        [SENSOR_ANALOG] = "V", [SENSOR_TEMPERATURE] = "°C", [SENSOR_PIN] = "",
    };
    return units[sensor->kind];
}

unsigned panel_cell_count(const struct panel *panel) {
    if (panel->line_count == 0)
        return 0;
    const struct line *last = &panel->lines[panel->line_count - 1];
    return last->first + last->columns;
}

bool panel_add_line(struct panel *panel, struct line line, struct problem *problem) {
    line.first = panel_cell_count(panel);
    if (panel->line_count == MAX_LINES || line.first + line.columns > MAX_CELLS)
        return problem_invalid(problem, "a display has at most %d lines and %d cells in all",
                               MAX_LINES, MAX_CELLS);
    panel->lines[panel->line_count++] = line;
    return true;
}

#define FORMAT_LABEL(label, format)                                                                \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        vsnprintf(label, MAX_LABEL, format, arguments);                                            \
        va_end(arguments);                                                                         \
    } while (0)

unsigned panel_add_sensor(struct panel *panel, struct sensor sensor, const char *name_format, ...) {
    assert(panel->sensor_count < MAX_SENSORS);
    FORMAT_LABEL(sensor.name, name_format);
    panel->sensors[panel->sensor_count] = sensor;
    return panel->sensor_count++;
}

unsigned panel_add_key(struct panel *panel, const char *name_format, ...) {
    assert(panel->key_count < MAX_KEYS);
    FORMAT_LABEL(panel->keys[panel->key_count].name, name_format);
    return panel->key_count++;
}

unsigned panel_add_switch(struct panel *panel, enum switch_group group, const char *name_format,
                          ...) {
    struct switch_names *switches = &panel->switches[group];
    assert(switches->count < MAX_SWITCHES);
    FORMAT_LABEL(switches->names[switches->count], name_format);
    return switches->count++;
}

int panel_find_sensor(const struct panel *panel, const char *name) {
    for (unsigned i = 0; i < panel->sensor_count; i++)
        if (strcasecmp(panel->sensors[i].name, name) == 0)
            return (int)i;
    return -1;
}

int panel_find_key(const struct panel *panel, const char *name) {
    for (unsigned i = 0; i < panel->key_count; i++)
        if (strcasecmp(panel->keys[i].name, name) == 0)
            return (int)i;
    return -1;
}

int panel_find_switch(const struct panel *panel, enum switch_group group, const char *name) {
    for (unsigned i = 0; i < panel->switches[group].count; i++)
        if (strcasecmp(panel->switches[group].names[i], name) == 0)
            return (int)i;
    return -1;
}

int panel_light_sensor(const struct panel *panel) {
    for (unsigned i = 0; i < panel->sensor_count; i++)
        if (panel->sensors[i].kind == SENSOR_LIGHT)
            return (int)i;
    return -1;
}

bool panel_refuse_sensor(const struct panel *panel, const char *name, struct problem *problem) {
    const char *names[MAX_SENSORS + 1] = {0};
    for (unsigned i = 0; i < panel->sensor_count; i++)
        names[i] = panel->sensors[i].name;
    return problem_unknown(problem, "sensor", name, names);
}
