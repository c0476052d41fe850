/*
 * Log lines, to the journal with priority and DISPLAY= when standard error leads there, else to
 * standard error. Control characters in a message are escaped, so it may quote users' text.
 */
#pragma once

#include <syslog.h>

#include "protocols/core/basics.h"

/* Lines less urgent than `priority` are dropped. LOG_INFO at first. */
void log_set_level(int priority);
bool log_is_enabled(int priority);

/* Takes the lines instead, until it is set to NULL. */
typedef void log_sink_fn(int priority, const char *line);
void log_set_sink(log_sink_fn *sink);

/* `display` is the name of the display that the line is about, or NULL. */
void log_write(int priority, const char *display, const char *format, ...) PRINTF_LIKE(3);

#define log_error(...) log_write(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_write(LOG_WARNING, __VA_ARGS__)
#define log_info(...) log_write(LOG_INFO, __VA_ARGS__)
#define log_debug(...) log_write(LOG_DEBUG, __VA_ARGS__)

/* Remembers the last few faults of one source, so that one that repeats is logged once. */
struct log_memory {
    uint64_t hashes[8];
    unsigned next;
};

void log_once(struct log_memory *memory, int priority, const char *display, const char *format, ...)
    PRINTF_LIKE(4);
/* The fault is over: the next is news again. */
void log_forget(struct log_memory *memory);

/* At LOG_DEBUG, in hex. */
void log_bytes(const char *display, const char *label, const uint8_t *bytes, size_t length);
