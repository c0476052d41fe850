/*
 * The server-sent events that some reader has yet to take, kept once for all of them. Each has a
 * serial number, and a reader remembers only the last that it took.
 */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/display/events.h"

/* A newer one replaces the display's older one, and each is serialised only when it is taken. */
enum latest { LATEST_STATE, LATEST_FRAME };

void latest_write(struct buffer *out, const struct display *display, enum latest latest);

/* Adds whatever the event means to readers. */
void event_queue_record(const struct event *event);
/* A comment, which readers ignore. */
void event_queue_record_heartbeat(void);

/* The serial number of the newest entry that there ever was; with `frames` false, frames aside. */
uint64_t event_queue_newest(bool frames);
/* Adds entries after `*taken` until `out` holds `wanted` bytes or none is left, and moves it on. */
void event_queue_take(uint64_t *taken, bool frames, struct buffer *out, size_t wanted);

/* Whoever has taken less than this is too far behind to be waited for. */
uint64_t event_queue_horizon(void);
/* Frees the entries up to this one. */
void event_queue_trim(uint64_t taken);
