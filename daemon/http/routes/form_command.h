/* The fields of a form as a command. Names match in any case, and may have two parts: `leds/2`. */
#pragma once

#include "daemon/http/server/form.h"

bool web_form_has(const struct web_form *form, const char *name);
/* Whether it is whole, not empty, and has only keys of a command or a notification. */
bool web_form_has_only_keys(const struct web_form *form);

/*
 * The JSON command, for the caller to free. Beside `notify`, and without `text` or `screen`, the
 * keys that a notification takes are the notification's.
 */
char *web_form_to_command(const struct web_form *form);
