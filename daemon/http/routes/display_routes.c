#include "daemon/http/routes/display_routes.h"

#include "daemon/api/emulator_json.h"
#include "daemon/api/icon_json.h"
#include "daemon/api/state_json.h"
#include "daemon/base/encoding.h"
#include "daemon/display/fleet.h"
#include "daemon/http/routes/state_cache.h"

static void call_refuse_as_missing(struct call *call, struct problem *problem) {
    problem->code = PROBLEM_NOT_FOUND;
    call_refuse(call, problem);
}

/* Each of the next three refuses the call if it finds nothing. */

struct display *call_find_display(struct call *call) {
    struct display *display = fleet_find(call->name);
    if (display)
        return display;
    const char *names[MAX_DISPLAYS + 1] = {0};
    for (size_t i = 0; i < fleet_count(); i++)
        names[i] = display_name(fleet_at(i));
    struct problem problem;
    problem_unknown(&problem, "display", call->name, names);
    call_refuse_as_missing(call, &problem);
    return NULL;
}

static int call_find_sensor(struct call *call, const struct capabilities *capabilities) {
    int sensor = capabilities_find_sensor(capabilities, call->rest);
    if (sensor >= 0)
        return sensor;
    struct problem problem;
    capabilities_refuse_sensor(capabilities, call->rest, &problem);
    call_refuse_as_missing(call, &problem);
    return -1;
}

static struct emulator *call_find_emulator(struct call *call) {
    struct display *display = call_find_display(call);
    struct emulator *emulator = display ? display_emulator(display) : NULL;
    if (display && !emulator) {
        struct problem problem;
        problem_set(&problem, PROBLEM_NOT_FOUND,
                    "display \"%s\" is not emulated; only one with `port = emulator` is",
                    display_name(display));
        call_refuse(call, &problem);
    }
    return emulator;
}

void displays_get(struct call *call) {
    call_answer_listing(call, &state_listing);
}

void display_get(struct call *call) {
    const struct display *display = call_find_display(call);
    if (display)
        call->answer = state_cache_answer(display);
}

void display_get_icons(struct call *call) {
    const struct display *display = call_find_display(call);
    if (!display)
        return;
    struct buffer body = {0};
    json_begin_object(&body, NULL);
    icons_put_json(&body, display_device(display));
    json_end_object(&body);
    call->answer = answer_from_json(&body);
}

static bool reading_check(const struct display *display, unsigned index, struct problem *problem) {
    const struct sensor *sensor = &display_capabilities(display)->sensors[index];
    if (sensor->absent)
        return problem_set(problem, PROBLEM_NOT_FOUND, "sensor \"%s\" is not fitted", sensor->name);
    if (display_reading(display, index)->valid)
        return true;
    if (display_reading(display, index)->error)
        return problem_set(problem, PROBLEM_DEVICE_ERROR, "sensor \"%s\" has no reading: %s",
                           sensor->name, display_reading(display, index)->error);
    if (!display_polls_sensor(display, index))
        return problem_set(problem, PROBLEM_NOT_FOUND,
                           "sensor \"%s\" has no reading, as it is not polled; add it to `sensors` "
                           "in the config, or send the command {\"read\": \"%s\"}",
                           sensor->name, sensor->name);
    if (!display_is_online(display))
        return problem_set(problem, PROBLEM_OFFLINE,
                           "sensor \"%s\" has no reading, as the display is offline: %s",
                           sensor->name, display_error(display));
    return problem_set(problem, PROBLEM_OFFLINE,
                       "sensor \"%s\" has no reading yet; its first poll is still to be answered",
                       sensor->name);
}

void display_get_sensor(struct call *call) {
    const struct display *display = call_find_display(call);
    int sensor = display ? call_find_sensor(call, display_capabilities(display)) : -1;
    if (sensor < 0)
        return;
    struct problem problem;
    if (!reading_check(display, sensor, &problem)) {
        call_refuse(call, &problem);
        return;
    }
    struct buffer body = {0};
    json_begin_object(&body, NULL);
    state_put_reading(&body, display, sensor);
    json_end_object(&body);
    call->answer = answer_from_json(&body);
}

static struct answer emulator_answer(const struct emulator *emulator) {
    struct buffer body = {0};
    json_begin_object(&body, NULL);
    emulator_put_json(&body, emulator);
    json_end_object(&body);
    return answer_from_json(&body);
}

void display_get_emulator(struct call *call) {
    const struct emulator *emulator = call_find_emulator(call);
    if (emulator)
        call->answer = emulator_answer(emulator);
}

static bool call_poke(const struct call *call, struct emulator *emulator, struct problem *problem) {
    if (!api_check_length(call->length, problem))
        return false;
    AUTO_FREE char *text = text_decode(buffer_text(&call->body), call->length);
    AUTO_JSON *poke = json_parse(text, MAX_NESTING, problem);
    return poke && emulator_poke(emulator, poke, problem);
}

void display_post_emulator(struct call *call) {
    struct emulator *emulator = call_find_emulator(call);
    if (!emulator)
        return;
    struct problem problem;
    if (call_poke(call, emulator, &problem))
        call->answer = emulator_answer(emulator);
    else
        call_refuse(call, &problem);
}
