#include "tests/support/world.h"

#include <stdio.h>
#include <stdlib.h>

#include "daemon/api/emulator_json.h"
#include "daemon/base/log.h"
#include "daemon/content/layout/reading.h"
#include "daemon/display/fleet.h"
#include "daemon/link/emulator_link.h"

#define START_LIMIT (120 * SECOND)
#define RESULT_LIMIT (60 * SECOND)

#define FORMATTED(format, quotes)                                                                  \
    __extension__({                                                                                \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        char *formatted = format_text(format, arguments, quotes);                                  \
        va_end(arguments);                                                                         \
        formatted;                                                                                 \
    })

/* What was seen of one display. */
struct record {
    char name[MAX_NAME + 1];
    struct cable *cable;
    struct buffer sent, keys, notifications;
    unsigned events[EVENT_NOTIFICATION + 1];
};

struct kept_outcome {
    struct outcome outcome;
    struct kept_outcome *next;
};

static struct {
    struct config *config;
    struct observer observer;
    struct record records[MAX_DISPLAYS];
    struct kept_outcome *outcomes;
    struct buffer log;
    char *taken_sent, *taken_keys, *taken_notifications;
} world;

static char *format_text(const char *format, va_list arguments, bool swap_quotes) {
    char *text = NULL;
    assert_true(vasprintf(&text, format, arguments) >= 0);
    for (char *at = text; swap_quotes && (at = strchr(at, '\''));)
        *at = '"';
    return text;
}

static struct record *record_of(const char *name) {
    struct record *record = world.records;
    while (record->name[0] && strcmp(record->name, name) != 0)
        record++;
    if (!record->name[0])
        snprintf(record->name, sizeof record->name, "%s", name);
    return record;
}

static void on_byte(void *cable, enum direction direction, uint8_t byte, usec_t time) {
    (void)time;
    for (size_t i = 0; direction == TO_DEVICE && i < fleet_count(); i++) {
        struct record *record = record_of(display_name(fleet_at(i)));
        if (record->cable == cable)
            buffer_printf(&record->sent, "%s%02X", record->sent.length ? " " : "", byte);
    }
}

static void on_event(void *unused, const struct event *event) {
    static const char *const actions[] = {"press", "release", "hold"};
    static const char *const fates[] = {"shown", "ended", "dismissed"};
    struct record *record = record_of(display_name(event->display));
    (void)unused;
    record->events[event->kind]++;
    if (event->kind == EVENT_KEY)
        buffer_printf(&record->keys, "%s%s:%s", record->keys.length ? " " : "",
                      display_capabilities(event->display)->keys[event->index].name,
                      actions[event->action]);
    if (event->kind == EVENT_NOTIFICATION)
        buffer_printf(&record->notifications, "%s%s:%s", record->notifications.length ? " " : "",
                      event->name ? event->name : "", fates[event->notification]);
    if (event->kind == EVENT_ADDED) {
        record->cable = display_emulator(event->display)->cable;
        cable_observe(record->cable, on_byte, record->cable);
    }
}

static void on_log(int priority, const char *line) {
    if (getenv("WORLD_LOG"))
        fprintf(stderr, "%10.6f %s\n", (double)clock_now() / SECOND, line);
    if (priority < LOG_DEBUG)
        buffer_printf(&world.log, "%s\n", line);
}

static bool all_online(void) {
    for (size_t i = 0; i < fleet_count(); i++)
        if (!display_is_online(fleet_at(i)))
            return false;
    return true;
}

static void configure(const char *text) {
    struct problem problem;
    struct config *config = config_parse(text, strlen(text), "test.conf", false, &problem);
    if (!config) {
        fail_msg("%s", problem.message);
        return;
    }
    fleet_configure(config);
    config_free(world.config);
    world.config = config;
}

static void begin(const char *text) {
    assert_null(world.config);
    log_set_sink(on_log);
    log_set_level(getenv("WORLD_LOG") ? LOG_DEBUG : LOG_INFO);
    world.observer.notify = on_event;
    events_listen(&world.observer);
    configure(text);
}

void world_build(const char *config_format, ...) {
    AUTO_FREE char *text = FORMATTED(config_format, false);
    begin(text);
}

void world_start(const char *config_format, ...) {
    AUTO_FREE char *text = FORMATTED(config_format, false);
    begin(text);
    WORLD_UNTIL(all_online(), START_LIMIT);
}

void world_reload(const char *config_format, ...) {
    AUTO_FREE char *text = FORMATTED(config_format, false);
    configure(text);
}

void world_forgive_losses(void) {
    for (size_t i = 0; i < fleet_count(); i++)
        display_emulator(fleet_at(i))->lost_bytes = 0;
}

static unsigned report_losses(void) {
    unsigned lost = 0;
    for (size_t i = 0; i < fleet_count(); i++) {
        const struct emulator *emulator = display_emulator(fleet_at(i));
        if (emulator->lost_bytes)
            print_error("%s lost %u bytes, the first because %s\n", display_name(fleet_at(i)),
                        emulator->lost_bytes, emulator->first_loss);
        lost += emulator->lost_bytes;
    }
    return lost;
}

static unsigned free_outcomes(void) {
    unsigned unknown = 0;
    for (struct kept_outcome *kept; (kept = world.outcomes);) {
        world.outcomes = kept->next;
        unknown += !kept->outcome.known;
        cJSON_Delete(kept->outcome.json);
        free(kept);
    }
    if (unknown)
        print_error("%u commands got no result\n", unknown);
    return unknown;
}

int world_stop(void **state) {
    (void)state;
    unsigned faults = report_losses();
    fleet_free();
    faults += free_outcomes();
    events_ignore(&world.observer);
    config_free(world.config);
    for (size_t i = 0; i < MAX_DISPLAYS; i++) {
        buffer_free(&world.records[i].sent);
        buffer_free(&world.records[i].keys);
        buffer_free(&world.records[i].notifications);
    }
    buffer_free(&world.log);
    free(world.taken_sent);
    free(world.taken_keys);
    free(world.taken_notifications);
    memset(&world, 0, sizeof world);
    return faults ? -1 : 0;
}

void world_run(usec_t duration) {
    virtual_clock_run(duration);
}

void world_step(usec_t deadline, const char *condition, const char *file, int line) {
    if (clock_now() >= deadline) {
        print_error("still not true: %s\n%s", condition, buffer_text(&world.log));
        _fail(file, line);
    }
    virtual_clock_step(deadline);
}

static const char *text_of(const cJSON *object, const char *key) {
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
    return text ? text : "";
}

static void on_reply(void *context, const struct reply *reply) {
    struct outcome *outcome = context;
    struct problem problem;
    assert_false(outcome->known);
    outcome->known = true;
    outcome->known_at = clock_now();
    outcome->json = json_parse(reply->json, MAX_NESTING, &problem);
    assert_non_null(outcome->json);
    outcome->status = text_of(outcome->json, "status");
    outcome->code = text_of(cJSON_GetObjectItem(outcome->json, "error"), "code");
    outcome->message = text_of(cJSON_GetObjectItem(outcome->json, "error"), "message");
    outcome->data = cJSON_GetObjectItem(outcome->json, "data");
}

static const struct outcome *submit(const char *display, const struct request *request) {
    struct kept_outcome *kept = must_allocate(sizeof *kept);
    kept->next = world.outcomes;
    world.outcomes = kept;
    kept->outcome =
        (struct outcome){.sent_at = clock_now(), .status = "", .code = "", .message = ""};
    api_submit(world_display(display), request, on_reply, &kept->outcome);
    return &kept->outcome;
}

const struct outcome *world_request(const char *display, const struct request *request) {
    const struct outcome *outcome = submit(display, request);
    WORLD_UNTIL(outcome->known, RESULT_LIMIT);
    return outcome;
}

const struct outcome *world_post(const char *display, const char *format, ...) {
    AUTO_FREE char *json = FORMATTED(format, true);
    return submit(display, &(struct request){.payload = json, .length = strlen(json)});
}

const struct outcome *world_send(const char *display, const char *format, ...) {
    AUTO_FREE char *json = FORMATTED(format, true);
    return world_request(display, &(struct request){.payload = json, .length = strlen(json)});
}

const struct outcome *world_do(const char *display, const char *format, ...) {
    AUTO_FREE char *json = FORMATTED(format, true);
    const struct outcome *outcome = world_send(display, "%s", json);
    if (strcmp(outcome->status, "done") != 0)
        fail_msg("%s: %s is %s %s %s", display, json, outcome->status, outcome->code,
                 outcome->message);
    return outcome;
}

double outcome_number(const struct outcome *outcome, const char *data_key) {
    const cJSON *json = cJSON_GetObjectItem(outcome->data, data_key);
    if (!cJSON_IsNumber(json) && !cJSON_IsBool(json))
        fail_msg("the result (%s %s) has no number %s", outcome->status, outcome->message,
                 data_key);
    return cJSON_IsBool(json) ? cJSON_IsTrue(json) : cJSON_GetNumberValue(json);
}

const char *outcome_text(const struct outcome *outcome, const char *data_key) {
    return text_of(outcome->data, data_key);
}

struct display *world_display(const char *display) {
    struct display *found = fleet_find(display);
    assert_non_null(found);
    return found;
}

struct emulator *world_emulator(const char *display) {
    return display_emulator(world_display(display));
}

struct cable *world_cable(const char *display) {
    return world_emulator(display)->cable;
}

void world_poke(const char *display, const char *format, ...) {
    AUTO_FREE char *text = FORMATTED(format, true);
    struct problem problem;
    AUTO_JSON *json = json_parse(text, MAX_NESTING, &problem);
    if (!json || !emulator_poke(world_emulator(display), json, &problem))
        fail_msg("%s", problem.message);
}

void world_plug(const char *display, bool plugged) {
    emulator_link_plug(display_link(world_display(display)), plugged);
}

static const struct emulator *look(const char *display, struct glass *glass) {
    const struct emulator *emulator = world_emulator(display);
    emulator_look(emulator, glass);
    return emulator;
}

const struct glass *world_glass(const char *display) {
    static struct glass glass;
    look(display, &glass);
    return &glass;
}

bool world_glass_is(const char *display, const struct glass *earlier) {
    const struct glass *glass = world_glass(display);
    return frame_equal(&world_emulator(display)->capabilities, &glass->frame, &earlier->frame) &&
           bitmap_equal(&glass->dots, &earlier->dots);
}

const char *world_line(const char *display, unsigned line) {
    static char text[MAX_LINE_TEXT];
    struct glass glass;
    const struct emulator *emulator = look(display, &glass);
    const struct display *owner = world_display(display);
    if (!glass.dots.width)
        frame_line_text(&emulator->capabilities, &glass.frame, line - 1, text);
    else if (bitmap_equal(&glass.dots, NULL))
        return "";
    else if (bitmap_equal(&glass.dots, display_shown(owner)->dots))
        frame_line_text(display_capabilities(owner), display_shown(owner), line - 1, text);
    else
        return "?";
    return text;
}

double world_detail(const char *display, const char *name) {
    struct glass glass;
    look(display, &glass);
    const struct field *field = fields_find(&glass.details, name);
    if (!field)
        fail_msg("the glass has no detail %s", name);
    return field ? field->number : 0;
}

bool world_in_step(const char *display) {
    struct glass glass;
    struct problem problem;
    const struct emulator *emulator = look(display, &glass);
    return display_is_online(world_display(display)) &&
           glass_shows(&emulator->capabilities, &glass, display_shown(world_display(display)),
                       &problem);
}

static const char *take(struct buffer *buffer, char **keeper) {
    free(*keeper);
    return *keeper = buffer_take(buffer);
}

const char *world_take_sent(const char *display) {
    cable_advance(record_of(display)->cable, clock_now());
    return take(&record_of(display)->sent, &world.taken_sent);
}

const char *world_take_keys(const char *display) {
    return take(&record_of(display)->keys, &world.taken_keys);
}

const char *world_take_notifications(const char *display) {
    return take(&record_of(display)->notifications, &world.taken_notifications);
}

unsigned world_event_count(const char *display, enum event_kind kind) {
    return record_of(display)->events[kind];
}

unsigned world_log_count(const char *text) {
    unsigned count = 0;
    for (const char *at = buffer_text(&world.log); (at = strstr(at, text)); at = strchr(at, '\n'))
        count++;
    return count;
}
