#include <assert.h>
#include <stdlib.h>

#include "daemon/display/internal.h"
#include "daemon/link/emulator_link.h"

/* A little over a fifth of a second, so that no second ever holds six. */
#define STATE_SPACING (210 * MSEC)
/* States that have to wait fall due in steps of this, so that many displays share a wake-up. */
#define STATE_STEP (10 * MSEC)

void display_emit(struct display *display, enum event_kind kind) {
    display->revision++;
    events_emit(&(struct event){.kind = kind, .display = display});
}

static void on_state_timer(void *context) {
    struct display *display = context;
    display->state_at = clock_now() / STATE_STEP * STATE_STEP;
    events_emit(&(struct event){.kind = EVENT_STATE, .display = display});
}

void display_announce(struct display *display, usec_t delay) {
    usec_t now = clock_now();
    timer_no_later_than(&display->state_timer, MAX(now + delay, display->state_at + STATE_SPACING));
}

void display_wake(struct display *display) {
    port_wake(display->station.port);
}

static void on_dimmer_change(void *context) {
    struct display *display = context;
    struct settings wanted = display_wanted_settings(display);
    if (!settings_equal(&wanted, &display->painter.drawing_settings))
        painter_touch(display);
}

static void join_port(struct display *display, const struct display *neighbour) {
    struct display_config *config = display->config;
    struct station *station = &display->station;
    struct problem problem;
    if (!device_init(&station->party.device, config->protocol, &config->setup, &problem))
        assert(!"a config that was not checked");
    station->party.name = config->name;
    station->party.statistics = &display->statistics;
    station->ops = &display_station_ops;
    station->owner = display;
    port_join(neighbour ? neighbour->station.port
                        : port_new(config, display_capabilities(display)->event_gpio),
              station);
    if (config->link != LINK_EMULATOR)
        return;
    display->emulator = emulator_new(config->protocol, &config->setup, config->quirks);
    cable_attach(emulator_link_cable(port_link(station->port)), display->emulator);
}

struct display *display_new(struct display_config *config, const struct display *neighbour,
                            light_fn *share_light) {
    struct display *display = must_allocate(sizeof *display);
    display->config = display_config_retain(config);
    display->share_light = share_light;
    display->error = must_copy_text("connecting");
    display->tickets.statistics = &display->statistics;
    display->preferences = (struct preferences){
        .brightness = config->brightness == BRIGHTNESS_UNSET ? 100 : config->brightness,
        .power = true,
        .backlight = true,
        .contrast = config->contrast,
    };
    join_port(display, neighbour);
    display->content = content_new(display_device(display), config->scroll_step);
    timer_init(&display->state_timer, on_state_timer, display);
    painter_init(display);
    actions_init(display);
    keypad_init(&display->keypad, display);
    sensors_init(&display->sensors, display_capabilities(display), config);
    dimmer_init(&display->dimmer, config, display_capabilities(display)->settings_wear,
                on_dimmer_change, display);
    return display;
}

void display_report_losses(struct display *display) {
    if (display->emulator && display->emulator->lost_bytes)
        log_once(&display->warnings, LOG_WARNING, display->config->name,
                 "the emulator lost a byte: %s", display->emulator->first_loss);
}

void display_free(struct display *display) {
    struct problem problem;
    problem_set(&problem, PROBLEM_OFFLINE, "the display was stopped, by a reload or a shutdown");
    tickets_postpone(&display->tickets);
    actions_fail_all(display, &problem);
    display_report_losses(display);
    if (display->emulator)
        cable_detach(display->emulator->cable, display->emulator);
    emulator_free(display->emulator);
    port_leave(&display->station);

    timer_stop(&display->state_timer);
    timer_stop(&display->actions.buzz_timer);
    keypad_cancel_holds(&display->keypad);
    painter_clear(&display->painter);
    dimmer_clear(&display->dimmer);
    sensors_clear(&display->sensors);
    content_free(display->content);
    device_clear(&display->station.party.device);
    display_config_release(display->config);
    free(display->error);
    free(display);
}

const char *display_name(const struct display *display) {
    return display->config->name;
}

const struct display_config *display_config(const struct display *display) {
    return display->config;
}

const struct device *display_device(const struct display *display) {
    return &display->station.party.device;
}

const struct capabilities *display_capabilities(const struct display *display) {
    return &display_device(display)->capabilities;
}

const struct content *display_content(const struct display *display) {
    return display->content;
}

bool display_is_online(const struct display *display) {
    return display->availability == AVAILABILITY_ONLINE;
}

const char *display_error(const struct display *display) {
    return display->error;
}

const struct frame *display_shown(const struct display *display) {
    return &display->painter.shown;
}

const struct settings *display_shown_settings(const struct display *display) {
    return &display->painter.shown_settings;
}

const struct preferences *display_preferences(const struct display *display) {
    return &display->preferences;
}

struct settings display_wanted_settings(const struct display *display) {
    struct settings settings = dimmer_settings(&display->dimmer, &display->preferences);
    settings.buzzing = display->actions.buzzing;
    return settings;
}

bool display_can_dim_itself(const struct display *display) {
    return display->config->light_source || display->config->polls_light;
}

const struct reading *display_reading(const struct display *display, unsigned sensor) {
    return &display->sensors.readings[sensor];
}

bool display_polls_sensor(const struct display *display, unsigned sensor) {
    return sensors_is_polled(&display->sensors, sensor);
}

const struct statistics *display_statistics(const struct display *display) {
    return &display->statistics;
}

size_t display_queue_depth(const struct display *display) {
    return display->actions.queue.count;
}

uint64_t display_revision(const struct display *display) {
    return display->revision;
}

struct link *display_link(const struct display *display) {
    return port_link(display->station.port);
}

struct emulator *display_emulator(struct display *display) {
    if (display->emulator)
        emulator_link_cable(display_link(display));
    return display->emulator;
}
