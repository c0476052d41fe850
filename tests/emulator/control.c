#include "tests/emulator/control.h"

#include <limits.h>
#include <string.h>

#include "daemon/api/emulator_json.h"

struct call {
    struct unit *unit;
    struct emulated_port *port;
    const cJSON *members;       /* all but `do` and `display` */
    const struct value *values; /* those, if the verb has params */
    struct buffer *out;
    struct problem *problem;
};

struct verb {
    const char *name;
    bool (*run)(const struct call *call);
    const struct param *params;
};

static const char *const directions[] = {[TO_DEVICE] = "to_device", [TO_HOST] = "to_host", NULL};

static bool verb_look(const struct call *call) {
    emulator_put_json(call->out, call->unit->emulator);
    json_put_seconds(call->out, "dots_changed_at", call->unit->emulator->dots_changed_at);
    return true;
}

static bool verb_poke(const struct call *call) {
    return emulator_poke(call->unit->emulator, call->members, call->problem);
}

static bool verb_unplug(const struct call *call) {
    emulated_port_unplug(call->port);
    return true;
}

static bool verb_replug(const struct call *call) {
    return emulated_port_plug(call->port, call->problem);
}

enum { FAULT_DIRECTION, FAULT_KIND, FAULT_SKIP, FAULT_MASK };
static const struct param fault_params[] = {
    {"direction", PARAM_CHOICE, .choices = directions, .required = true},
    {"kind", PARAM_CHOICE, .choices = CHOICES("none", "drop", "corrupt"), .required = true},
    {"skip", PARAM_INTEGER, .max = INT_MAX},
    {"mask", PARAM_INTEGER, .min = 1, .max = UINT8_MAX, .fallback = "0xFF"},
    {0},
};

static bool verb_fault(const struct call *call) {
    const struct value *values = call->values;
    json_put_boolean(call->out, "replaced",
                     cable_fault_is_waiting(call->port->cable, values[FAULT_DIRECTION].integer));
    cable_plan_fault(call->port->cable, values[FAULT_DIRECTION].integer, values[FAULT_KIND].integer,
                     values[FAULT_SKIP].integer, values[FAULT_MASK].integer);
    return true;
}

enum { NOISE_DIRECTION, NOISE_BYTES };
static const struct param noise_params[] = {
    {"direction", PARAM_CHOICE, .choices = directions, .required = true},
    {"bytes", PARAM_BYTES, .min = 1, .max = MAX_HEARD, .required = true},
    {0},
};

static bool verb_noise(const struct call *call) {
    if (call->port->config->setup.transport != TRANSPORT_SERIAL)
        return problem_invalid(call->problem, "only a serial line has noise");
    const struct value *noise = &call->values[NOISE_BYTES];
    cable_inject(call->port->cable, call->values[NOISE_DIRECTION].integer, noise->bytes,
                 noise->length);
    return true;
}

static const struct param clock_params[] = {
    {"hertz", PARAM_INTEGER, .min = 1, .max = INT_MAX, .required = true}, {0}};

static bool verb_clock(const struct call *call) {
    if (call->port->config->link != LINK_I2C)
        return problem_invalid(call->problem, "only on I2C does the board set the clock");
    cable_set_clock(call->port->cable, call->values[0].integer);
    return true;
}

static void json_put_hex(struct buffer *out, const char *key, const struct buffer *bytes) {
    AUTO_BUFFER hex = {0};
    for (size_t i = 0; i < bytes->length; i++)
        buffer_printf(&hex, "%02x", (uint8_t)bytes->data[i]);
    json_put_text(out, key, buffer_text(&hex));
}

enum { WIRE_CLEAR };
static const struct param wire_params[] = {{.name = "clear", .type = PARAM_BOOLEAN}, {0}};

static bool verb_wire(const struct call *call) {
    struct emulated_port *port = call->port;
    json_put_hex(call->out, directions[TO_DEVICE], &port->traffic[TO_DEVICE]);
    json_put_hex(call->out, directions[TO_HOST], &port->traffic[TO_HOST]);
    json_put_integer(call->out, "largest_backlog", port->largest_backlog);
    json_put_integer(call->out, "misframed", port->misframed);
    json_put_text(call->out, "line_fault", port->line_fault);
    if (call->values[WIRE_CLEAR].integer) {
        buffer_free(&port->traffic[TO_DEVICE]);
        buffer_free(&port->traffic[TO_HOST]);
        port->largest_backlog = port->misframed = 0;
        port->line_fault = NULL;
    }
    return true;
}

static bool verb_changes(const struct call *call) {
    recorder_take_changes(&call->unit->recorder, call->out);
    return true;
}

static bool verb_pictures(const struct call *call) {
    recorder_take_pictures(&call->unit->recorder, call->out);
    return true;
}

static const struct verb verbs[] = {
    {"look", verb_look, NULL},           {"poke", verb_poke, NULL},
    {"unplug", verb_unplug, NULL},       {"replug", verb_replug, NULL},
    {"fault", verb_fault, fault_params}, {"noise", verb_noise, noise_params},
    {"wire", verb_wire, wire_params},    {"changes", verb_changes, NULL},
    {"clock", verb_clock, clock_params}, {"pictures", verb_pictures, NULL},
};

static const struct verb *verb_find(const char *name) {
    for (size_t i = 0; name && i < COUNT_OF(verbs); i++)
        if (strcmp(verbs[i].name, name) == 0)
            return &verbs[i];
    return NULL;
}

static struct unit *unit_find(const struct list *ports, const char *name) {
    LIST_FOR_EACH (struct emulated_port, port, ports)
        LIST_FOR_EACH (struct unit, unit, &port->units)
            if (name && strcmp(unit->config->name, name) == 0)
                return unit;
    return NULL;
}

static bool verb_parse(const struct verb *verb, const cJSON *members, struct value *values,
                       struct problem *problem) {
    const cJSON *member;
    cJSON_ArrayForEach (member, members) {
        const char *text = json_scalar_text(member);
        if (!values_set(verb->params, values, "member", member->string, text ? text : "", problem))
            return false;
    }
    return values_check_required(verb->params, values, problem);
}

static bool verb_run(const struct verb *verb, struct call *call) {
    struct value *values = values_new(verb->params);
    call->values = values;
    emulated_port_update(call->port);
    bool done = (!verb->params || verb_parse(verb, call->members, values, call->problem)) &&
                verb->run(call);
    emulated_port_update(call->port);
    values_free(verb->params, values);
    return done;
}

static bool control_run(const struct list *ports, const char *text, struct buffer *out,
                        struct problem *problem) {
    AUTO_JSON *request = json_parse(text, MAX_NESTING, problem);
    if (!request)
        return false;
    AUTO_JSON *action = cJSON_DetachItemFromObject(request, "do");
    AUTO_JSON *display = cJSON_DetachItemFromObject(request, "display");
    const struct verb *verb = verb_find(cJSON_GetStringValue(action));
    struct unit *unit = unit_find(ports, cJSON_GetStringValue(display));
    if (!verb)
        return problem_invalid(problem, "\"do\" names no known request");
    if (!unit)
        return problem_invalid(problem, "\"display\" names no display that is emulated here");
    return verb_run(verb, &(struct call){unit, unit->port, request, NULL, out, problem});
}

void control_answer(const struct list *ports, const char *request, struct buffer *out) {
    struct problem problem = {0};
    json_begin_object(out, NULL);
    if (!control_run(ports, request, out, &problem))
        json_put_text(out, "error", problem.message);
    json_end_object(out);
}
