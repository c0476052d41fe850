/* Displays and their events as JSON. */
#pragma once

#include "daemon/api/json_writer.h"
#include "daemon/display/display.h"
#include "daemon/display/events.h"

/* Each adds members to an object that the caller has begun, and may add its own to. */

/* name, protocol, online, error, asleep, shown, screens, settings, sensors, capabilities */
void state_put_display(struct buffer *out, const struct display *display);
/* value, unit, time; the reading must be valid */
void state_put_reading(struct buffer *out, const struct display *display, unsigned sensor);
/* key, event_type, time */
void state_put_key(struct buffer *out, const struct event *event);
/* name, event_type, time */
void state_put_notification(struct buffer *out, const struct event *event);
/* The keys of a command that would make this screen, and `expires` where it has a ttl */
void state_put_screen(struct buffer *out, const struct capabilities *capabilities,
                      const struct screen *screen);
/* brightness: a percentage or "auto" */
void state_put_brightness(struct buffer *out, int brightness);
/* `key`: "#ff8000", or null for COLOR_OWN */
void state_put_color(struct buffer *out, const char *key, int color);
/* `key`: likewise, and null while the backlight is dark */
void state_put_shown_color(struct buffer *out, const char *key, const struct settings *shown);
/* leds, outputs and symbols, as far as the capabilities have any */
void state_put_switches(struct buffer *out, const struct capabilities *capabilities,
                        const struct switches switches[SWITCH_GROUPS], bool only_named);
/* `key`: what each line reads as */
void state_put_lines(struct buffer *out, const char *key, const struct capabilities *capabilities,
                     const struct frame *frame);

/* A valid reading as a plain payload: "21.5", "ON". */
void state_write_plain_reading(struct buffer *out, const struct display *display, unsigned sensor);
