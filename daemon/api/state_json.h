/* Displays and their events as JSON. */
#pragma once

#include "daemon/api/json_writer.h"
#include "daemon/display/events.h"

/* Each adds members to an object that the caller has begun, and may add its own to. */

/* name, protocol, online, error, shown, screens, settings, sensors, capabilities */
void state_put_display(struct buffer *out, const struct display *display);
/* value, unit, time; the reading must be valid */
void state_put_reading(struct buffer *out, const struct display *display, unsigned sensor);
/* key, event_type, time */
void state_put_key(struct buffer *out, const struct event *event);
/* The confirmed glass cell by cell, to draw it from: lines, brightness, blink, switches */
void state_put_frame(struct buffer *out, const struct display *display);

/* A valid reading as a plain payload: "21.5", "ON". */
void state_write_plain_reading(struct buffer *out, const struct display *display, unsigned sensor);
