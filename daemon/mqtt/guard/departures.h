/*
 * Finds out whether a display that is not in the config is gone, or is another daemon's. It is gone
 * if no other installation has left a claim on it, and nobody answers a question.
 */
#pragma once

#include "daemon/mqtt/broker/message.h"

/* `topics` is what was given with the display. */
typedef void gone_fn(const char *display, const char *topics);

/* `topics` may be NULL. It waits for `departures_resume` if need be. */
void departures_check(const char *display, const char *topics, gone_fn *gone);
/* The display is back. */
void departures_cancel(const char *display);
void departures_receive(const struct message *message);

/* When a connection begins and ends. */
void departures_resume(void);
void departures_suspend(void);
/* Forgets them all. */
void departures_stop(void);
