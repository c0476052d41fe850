/* JSON to a typed command. */
#pragma once

#include "daemon/api/json_reader.h"
#include "daemon/display/display.h"

enum { MAX_COMMAND_KEYS = 40 };

/* `command` starts zeroed, and has to be cleared also after a failure. `id` is not read. */
bool command_from_json(const cJSON *object, const struct display *display, struct command *command,
                       struct problem *problem);

/* Whether a plain value for this key is text as typed, however much it looks like JSON. */
bool command_key_takes_text(const char *key);

/* On any display. */
bool command_has_key(const char *name);
bool notification_has_key(const char *name);
/* Whether it concerns only screens or notifications. */
bool command_key_is_content(const char *name);

/* The keys that this display takes, and a NULL after them. */
void command_list_keys(const struct display *display, const char *names[MAX_COMMAND_KEYS]);

/* "line1" for 0, and so on. */
const char *command_line_key(unsigned line);
