/* Joins the parts of a display: gives each the others that it needs, and routes what they report.
 */
#include "daemon/display/display.h"

#include <stdlib.h>

#include "daemon/display/dimmer.h"
#include "daemon/display/intake.h"
#include "daemon/display/liaison.h"

/* A part knows only parts that are listed before it, and reaches the others through a callback. */
struct display {
    struct display_config *config;
    light_fn *share_light;
    struct content *content;
    struct preferences preferences;
    struct statistics statistics;

    struct attachment attachment;
    struct announcer announcer;
    struct availability availability;
    struct dimmer dimmer;
    struct tint tint;
    struct keypad keypad;
    struct sensors sensors;
    struct tickets tickets;
    struct painter painter;
    struct sleeper sleeper;
    struct actions actions;
    struct turns turns;
    struct intake intake;
    struct liaison liaison;
};

static struct rendering render(void *context, struct frame *frame, struct settings *settings) {
    struct display *display = context;
    struct rendering rendering = {.next = NEVER};
    if (frame)
        rendering = content_render(display->content, clock_moment(), frame);
    else
        content_interrupt(display->content);
    tint_follow(&display->tint, display->preferences.color,
                display_wanted_settings(display).brightness);
    *settings = display_wanted_settings(display);
    if (rendering.beep.frequency && !availability_is_offline(&display->availability))
        actions_add_beep(&display->actions, rendering.beep);
    return rendering;
}

static void on_seen(void *context) {
    struct display *display = context;
    content_note_seen(display->content);
}

static void on_notification(void *context, const char *name, enum notification_event what) {
    struct display *display = context;
    announcer_pass(&display->announcer,
                   (struct event){.kind = EVENT_NOTIFICATION, .name = name, .notification = what});
    sleeper_wake(&display->sleeper);
}

static void on_dimmer_change(void *context) {
    struct display *display = context;
    struct settings wanted = display_wanted_settings(display);
    if (!settings_equal(&wanted, &display->painter.drawing_settings))
        painter_touch(&display->painter);
}

static void on_tint_due(void *context) {
    struct display *display = context;
    painter_touch(&display->painter);
}

static void on_key(void *context, unsigned key, enum key_action action) {
    struct display *display = context;
    announcer_pass(&display->announcer,
                   (struct event){.kind = EVENT_KEY, .index = key, .action = action});
    intake_take_key(&display->intake,
                    action == KEY_PRESS ? display->config->on_press[key] : SHORTCUT_NONE);
}

static void on_light(void *context, double percent) {
    struct display *display = context;
    display->share_light(display, percent);
}

static void join_parts(struct display *display) {
    display->tickets = (struct tickets){
        .content = display->content, .tint = &display->tint, .statistics = &display->statistics};
    display->painter = (struct painter){
        .peer = &display->attachment.peer,
        .availability = &display->availability,
        .tickets = &display->tickets,
        .announcer = &display->announcer,
        .render = render,
        .seen = on_seen,
        .context = display,
    };
    display->sleeper = (struct sleeper){
        .after = display->config->sleep_after,
        .content = display->content,
        .painter = &display->painter,
    };
    display->actions = (struct actions){
        .peer = &display->attachment.peer,
        .availability = &display->availability,
        .sensors = &display->sensors,
        .painter = &display->painter,
    };
    display->turns = (struct turns){
        .availability = &display->availability,
        .painter = &display->painter,
        .actions = &display->actions,
        .sensors = &display->sensors,
    };
}

/* The two that are called from outside: by commands, and by the port. */
static void join_entrances(struct display *display) {
    display->intake = (struct intake){
        .availability = &display->availability,
        .content = display->content,
        .preferences = &display->preferences,
        .sleeper = &display->sleeper,
        .painter = &display->painter,
        .actions = &display->actions,
        .tickets = &display->tickets,
        .announcer = &display->announcer,
    };
    display->liaison = (struct liaison){
        .attachment = &display->attachment,
        .announcer = &display->announcer,
        .availability = &display->availability,
        .content = display->content,
        .keypad = &display->keypad,
        .sensors = &display->sensors,
        .tickets = &display->tickets,
        .painter = &display->painter,
        .actions = &display->actions,
        .turns = &display->turns,
        .lit = on_light,
        .context = display,
    };
}

struct display *display_new(struct display_config *config, const struct display *neighbour,
                            light_fn *share_light) {
    struct display *display = must_allocate(sizeof *display);
    const struct capabilities *capabilities = display_capabilities(display);
    display->config = display_config_retain(config);
    display->share_light = share_light;
    display->preferences = preferences_from_config(config);
    attachment_init(&display->attachment, config,
                    neighbour ? neighbour->attachment.peer.port : NULL, &liaison_ops,
                    &display->liaison);
    display->content = content_new(display_device(display), config->scroll_step);
    content_listen(display->content, on_notification, display);
    join_parts(display);
    join_entrances(display);
    announcer_init(&display->announcer, display);
    availability_init(&display->availability, config->name, &display->announcer,
                      &display->statistics);
    keypad_init(&display->keypad, capabilities, config->hold_time, on_key, display);
    sensors_init(&display->sensors, capabilities, config, &display->announcer);
    tint_init(&display->tint, capabilities, on_tint_due, display);
    painter_init(&display->painter);
    sleeper_init(&display->sleeper);
    actions_init(&display->actions);
    /* Last, for at night it reports a change at once. */
    dimmer_init(&display->dimmer, config, capabilities->settings_wear, on_dimmer_change, display);
    return display;
}

void display_introduce(struct display *display) {
    announcer_emit(&display->announcer, EVENT_ADDED);
}

void display_free(struct display *display) {
    struct problem problem;
    problem_set(&problem, PROBLEM_OFFLINE, "the display was stopped, by a reload or a shutdown");
    tickets_postpone(&display->tickets);
    actions_fail_all(&display->actions, &problem);
    attachment_leave(&display->attachment);

    actions_clear(&display->actions);
    sleeper_clear(&display->sleeper);
    painter_clear(&display->painter);
    tint_clear(&display->tint);
    sensors_clear(&display->sensors);
    keypad_cancel_holds(&display->keypad);
    dimmer_clear(&display->dimmer);
    availability_clear(&display->availability);
    announcer_clear(&display->announcer);
    content_free(display->content);
    attachment_clear(&display->attachment);
    display_config_release(display->config);
    free(display);
}

void display_submit(struct display *display, struct command *command, result_fn *done,
                    void *context) {
    struct problem problem;
    if (intake_check(&display->intake, command, &problem)) {
        intake_apply(&display->intake, command, done, context);
        return;
    }
    command_clear(command);
    display_count_error(display);
    done(context, &(struct result){.status = STATUS_ERROR, .problem = &problem});
}

void display_count_error(struct display *display) {
    display->statistics.commands[STATUS_ERROR]++;
}

void display_note_light(struct display *display, double percent) {
    dimmer_note_light(&display->dimmer, &display->preferences, percent);
}

void display_clock_changed(struct display *display) {
    dimmer_check_night(&display->dimmer);
    painter_touch(&display->painter);
}

void display_locale_changed(struct display *display) {
    content_relayout(display->content);
    painter_touch(&display->painter);
}

static void silence(struct display *display) {
    struct painter *painter = &display->painter;
    actions_silence(&display->actions);
    if (display_capabilities(display)->beep_max && painter->settings.active) {
        painter_take_back(painter, &painter->settings); /* it may be the buzzer */
        painter_touch(painter);
    }
}

void display_wind_down(struct display *display) {
    display->availability.winding_down = true;
    if (display->painter.tester.running)
        painter_switch_test(&display->painter, false);
    silence(display);
}

bool display_hush(struct display *display) {
    if (!display_capabilities(display)->beep_max)
        return true;
    display->actions.held = true;
    silence(display);
    return display_is_idle(display);
}

void display_unhush(struct display *display) {
    if (display->actions.held)
        port_wake(display->attachment.peer.port);
    display->actions.held = false;
}

bool display_is_idle(const struct display *display) {
    return !display_is_online(display) ||
           !(display->painter.dirty || display->actions.buzzing || display_link_is_busy(display));
}

const char *display_name(const struct display *display) {
    return display->config->name;
}

const struct display_config *display_config(const struct display *display) {
    return display->config;
}

const struct device *display_device(const struct display *display) {
    return &display->attachment.peer.device;
}

const struct capabilities *display_capabilities(const struct display *display) {
    return &display_device(display)->capabilities;
}

const struct content *display_content(const struct display *display) {
    return display->content;
}

bool display_is_online(const struct display *display) {
    return availability_is_online(&display->availability);
}

const char *display_error(const struct display *display) {
    return display->availability.error;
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
    struct preferences preferences = display->preferences;
    preferences.power &= !display->sleeper.asleep;
    struct settings settings = dimmer_settings(&display->dimmer, &preferences);
    settings.color_given = display->tint.color != COLOR_OWN;
    settings.color = settings.color_given ? display->tint.color : COLOR_WHITE;
    if (settings.brightness && !display_capabilities(display)->dimmable)
        settings.brightness = 100;
    settings.buzzing = display->actions.buzzing;
    return settings;
}

bool display_is_asleep(const struct display *display) {
    return display->sleeper.asleep;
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

const struct traffic *display_traffic(const struct display *display) {
    return &display->attachment.peer.traffic;
}

size_t display_queue_depth(const struct display *display) {
    return display->actions.queue.count;
}

uint64_t display_revision(const struct display *display) {
    return display->announcer.revision;
}

struct link *display_link(const struct display *display) {
    return port_link(display->attachment.peer.port);
}

bool display_link_is_busy(const struct display *display) {
    return port_is_busy(display->attachment.peer.port);
}

struct emulator *display_emulator(struct display *display) {
    return attachment_emulator(&display->attachment);
}
