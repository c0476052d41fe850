#include "daemon/content/slide/warnings.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { LONGEST_WARNING = 512 };

void warnings_add(struct warnings *warnings, const char *format, ...) {
    if (warnings->count == MAX_WARNINGS)
        return;
    char message[LONGEST_WARNING];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    warnings->messages[warnings->count++] = must_copy_text(message);
}

void warnings_clear(struct warnings *warnings) {
    for (size_t i = 0; i < warnings->count; i++)
        free(warnings->messages[i]);
    *warnings = (struct warnings){0};
}
