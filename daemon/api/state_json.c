#include "daemon/api/state_json.h"

#include <string.h>

#include "daemon/api/capabilities_json.h"
#include "daemon/api/command_json.h"
#include "daemon/api/item_json.h"
#include "daemon/base/clock.h"
#include "daemon/config/screen_options.h"
#include "daemon/content/layout/reading.h"

static const char *const key_action_names[] = {
    [KEY_PRESS] = "press", [KEY_RELEASE] = "release", [KEY_HOLD] = "hold"};

void state_put_lines(struct buffer *out, const char *key, const struct capabilities *capabilities,
                     const struct frame *frame) {
    char text[MAX_LINE_TEXT];
    json_begin_array(out, key);
    for (unsigned line = 0; line < capabilities->line_count; line++) {
        frame_line_text(capabilities, frame, line, text);
        json_put_text(out, NULL, text);
    }
    json_end_array(out);
}

static void put_text_list(struct buffer *out, const char *text) {
    AUTO_FREE char *copy = must_copy_text(text);
    json_begin_array(out, "text");
    for (char *rest = copy; rest;)
        json_put_text(out, NULL, strsep(&rest, "\n"));
    json_end_array(out);
}

void state_put_screen(struct buffer *out, const struct capabilities *capabilities,
                      const struct screen *screen) {
    const struct slide *slide = &screen->slide;
    if (slide->text && slide->text_is_list)
        put_text_list(out, slide->text);
    else if (slide->text)
        json_put_text(out, "text", slide->text);
    for (unsigned line = 0; line < capabilities->line_count; line++)
        if (slide->lines[line].kind != ITEM_NONE)
            item_put_json(out, command_line_key(line), capabilities, &slide->lines[line]);
    align_put_json(out, slide->align);
    size_put_json(out, slide->size);
    json_put_text(out, "overflow", screen_options[SCREEN_OVERFLOW].choices[slide->overflow]);
    json_put_boolean(out, "blink", slide->blink);
    json_put_integer(out, "priority", screen->priority);
    json_put_seconds(out, "dwell", screen->dwell);
    if (screen->expires_at != NEVER) {
        json_put_seconds(out, "ttl", screen->ttl);
        json_put_deadline(out, "expires", screen->expires_at);
    }
}

static void put_screens(struct buffer *out, const struct display *display) {
    const struct content *content = display_content(display);
    json_begin_array(out, "screens");
    for (size_t i = 0; i < content_screen_count(content); i++) {
        const struct screen *screen = content_screen(content, i);
        json_begin_object(out, NULL);
        json_put_text(out, "name", screen->name);
        json_put_boolean(out, "visible",
                         screen == content_visible_screen(content) && !display_is_asleep(display));
        state_put_screen(out, display_capabilities(display), screen);
        json_end_object(out);
    }
    json_end_array(out);
    json_put_integer(out, "notifications", (int64_t)content_notification_count(content));
}

void state_put_switches(struct buffer *out, const struct capabilities *capabilities,
                        const struct switches switches[SWITCH_GROUPS], bool only_named) {
    for (int group = 0; group < SWITCH_GROUPS; group++) {
        const struct switch_names *names = &capabilities->switches[group];
        if (names->count == 0 || (only_named && !switches[group].named))
            continue;
        json_begin_object(out, switch_group_names[group]);
        for (unsigned i = 0; i < names->count; i++)
            if (switches[group].let_go >> i & 1)
                json_put_text(out, names->names[i], NULL);
            else if (switches[group].blinking >> i & 1)
                json_put_text(out, names->names[i], "blink");
            else if (!only_named || switches[group].named >> i & 1)
                json_put_boolean(out, names->names[i], switches[group].on >> i & 1);
        json_end_object(out);
    }
}

void state_put_brightness(struct buffer *out, int brightness) {
    if (brightness == BRIGHTNESS_AUTO)
        json_put_text(out, "brightness", "auto");
    else
        json_put_integer(out, "brightness", brightness);
}

void state_put_color(struct buffer *out, const char *key, int color) {
    AUTO_FREE char *text = color == COLOR_OWN ? NULL : must_format("#%06x", (unsigned)color);
    json_put_text(out, key, text);
}

void state_put_shown_color(struct buffer *out, const char *key, const struct settings *shown) {
    bool known = shown->color_given && shown->brightness;
    state_put_color(out, key, known ? (int)shown->color : COLOR_OWN);
}

static void put_settings(struct buffer *out, const struct display *display) {
    const struct preferences *preferences = display_preferences(display);
    const struct capabilities *capabilities = display_capabilities(display);
    json_begin_object(out, "settings");
    state_put_brightness(out, preferences->brightness);
    json_put_integer(out, "effective_brightness", display_wanted_settings(display).brightness);
    json_put_boolean(out, "power", preferences->power);
    if (capabilities->backlight)
        json_put_boolean(out, "backlight", preferences->backlight);
    if (capabilities->contrast && preferences->contrast >= 0)
        json_put_integer(out, "contrast", preferences->contrast);
    else if (capabilities->contrast)
        json_put_text(out, "contrast", NULL);
    if (capabilities->color_levels) {
        state_put_color(out, "color", preferences->color);
        state_put_shown_color(out, "effective_color", display_shown_settings(display));
    }
    state_put_switches(out, capabilities, preferences->switches, false);
    json_end_object(out);
}

static void put_sensors(struct buffer *out, const struct display *display) {
    const struct capabilities *capabilities = display_capabilities(display);
    json_begin_object(out, "sensors");
    for (unsigned sensor = 0; sensor < capabilities->sensor_count; sensor++) {
        if (!display_reading(display, sensor)->valid)
            continue;
        json_begin_object(out, capabilities->sensors[sensor].name);
        state_put_reading(out, display, sensor);
        json_end_object(out);
    }
    json_end_object(out);
}

void state_put_display(struct buffer *out, const struct display *display) {
    json_put_text(out, "name", display_name(display));
    json_put_text(out, "protocol", display_device(display)->protocol->name);
    json_put_boolean(out, "online", display_is_online(display));
    json_put_text(out, "error", display_error(display));
    json_put_boolean(out, "asleep", display_is_asleep(display));
    state_put_lines(out, "shown", display_capabilities(display), display_shown(display));
    put_screens(out, display);
    put_settings(out, display);
    put_sensors(out, display);
    capabilities_put_json(out, display);
}

void state_put_reading(struct buffer *out, const struct display *display, unsigned sensor) {
    const struct reading *reading = display_reading(display, sensor);
    json_put_number(out, "value", reading->value);
    json_put_text(out, "unit", sensor_unit(&display_capabilities(display)->sensors[sensor]));
    json_put_time(out, "time", reading->time);
}

void state_put_key(struct buffer *out, const struct event *event) {
    json_put_text(out, "key", display_capabilities(event->display)->keys[event->index].name);
    json_put_text(out, "event_type", key_action_names[event->action]);
    json_put_time(out, "time", clock_moment().wall);
}

void state_put_notification(struct buffer *out, const struct event *event) {
    static const char *const types[] = {[NOTIFICATION_SHOWN] = "shown",
                                        [NOTIFICATION_ENDED] = "ended",
                                        [NOTIFICATION_DISMISSED] = "dismissed"};
    json_put_text(out, "name", event->name);
    json_put_text(out, "event_type", types[event->notification]);
    json_put_time(out, "time", clock_moment().wall);
}

void state_write_plain_reading(struct buffer *out, const struct display *display, unsigned sensor) {
    double value = display_reading(display, sensor)->value;
    if (display_capabilities(display)->sensors[sensor].kind == SENSOR_PIN)
        buffer_add_text(out, value != 0 ? "ON" : "OFF");
    else
        buffer_printf(out, "%.15g", value);
}
