#include "daemon/config/warnings.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void config_warn(struct config_warnings *warnings, const char *place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    AUTO_FREE char *message = NULL;
    int length = vasprintf(&message, format, arguments);
    va_end(arguments);
    must_have(length < 0 ? NULL : message);
    warnings->messages = must_resize(warnings->messages, (warnings->count + 1) * sizeof(char *));
    warnings->messages[warnings->count++] = must_format("%s: %s", place, message);
}

void config_warnings_clear(struct config_warnings *warnings) {
    for (size_t i = 0; i < warnings->count; i++)
        free(warnings->messages[i]);
    free(warnings->messages);
    *warnings = (struct config_warnings){0};
}
