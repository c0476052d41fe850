#include "daemon/base/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SD_JOURNAL_SUPPRESS_LOCATION
#include <systemd/sd-journal.h>
#include <unistr.h>

#include "daemon/base/buffer.h"
#include "daemon/base/encoding.h"

enum { MAX_MESSAGE = 4096 };

static int level = LOG_INFO;
static log_sink_fn *sink;

void log_set_level(int priority) {
    level = priority;
}

bool log_is_enabled(int priority) {
    return priority <= level;
}

void log_set_sink(log_sink_fn *replacement) {
    sink = replacement;
}

static bool stderr_is_journal(void) {
    const char *stream = getenv("JOURNAL_STREAM");
    struct stat status;
    char ours[48];
    if (!stream || fstat(STDERR_FILENO, &status) < 0)
        return false;
    snprintf(ours, sizeof ours, "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
    return strcmp(stream, ours) == 0;
}

static void add_escaped(struct buffer *line, const char *text) {
    for (size_t left = strlen(text), length; left > 0; text += length, left -= length) {
        uint32_t code;
        int used = u8_mbtoucr(&code, (const uint8_t *)text, left);
        if (used > 0 && !code_is_control(code)) {
            length = (size_t)used;
            buffer_add(line, text, length);
        } else {
            buffer_printf(line, "\\x%02x", (uint8_t)*text);
            length = 1;
        }
    }
}

static bool send_to_journal(int priority, const char *display, const char *line) {
    return sd_journal_send("MESSAGE=%s", line, "PRIORITY=%d", priority,
                           "SYSLOG_IDENTIFIER=displayd", display ? "DISPLAY=%s" : NULL, display,
                           NULL) >= 0;
}

static void emit(int priority, const char *display, const char *message) {
    AUTO_BUFFER line = {0};
    if (display)
        buffer_printf(&line, "%s: ", display);
    add_escaped(&line, message);

    const char *label = priority <= LOG_ERR       ? "error: "
                        : priority == LOG_WARNING ? "warning: "
                                                  : "";
    if (sink)
        sink(priority, buffer_text(&line));
    else if (!stderr_is_journal() || !send_to_journal(priority, display, buffer_text(&line)))
        fprintf(stderr, "%s%s\n", label, buffer_text(&line));
}

void log_write(int priority, const char *display, const char *format, ...) {
    if (!log_is_enabled(priority))
        return;
    char message[MAX_MESSAGE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    emit(priority, display, message);
}

static bool is_news(struct log_memory *memory, const char *message) {
    uint64_t hash = hash_text(message);
    for (size_t i = 0; i < COUNT_OF(memory->hashes); i++)
        if (memory->hashes[i] == hash)
            return false;
    memory->hashes[memory->next++ % COUNT_OF(memory->hashes)] = hash;
    return true;
}

void log_once(struct log_memory *memory, int priority, const char *display, const char *format,
              ...) {
    char message[MAX_MESSAGE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    log_write(is_news(memory, message) ? priority : LOG_DEBUG, display, "%s", message);
}

void log_forget(struct log_memory *memory) {
    *memory = (struct log_memory){0};
}

void log_bytes(const char *display, const char *label, const uint8_t *bytes, size_t length) {
    if (!log_is_enabled(LOG_DEBUG) || length == 0)
        return;
    AUTO_BUFFER hex = {0};
    for (size_t i = 0; i < length; i++)
        buffer_printf(&hex, " %02X", bytes[i]);
    log_debug(display, "%s%s", label, hex.data);
}
