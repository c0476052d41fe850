/* What is valid in a config, but probably not what its author meant. */
#pragma once

#include "protocols/core/basics.h"

/* Starts zeroed. */
struct config_warnings {
    char **messages; /* each starts with "FILE:LINE: " */
    size_t count;
};

/* `place` is "FILE:LINE", as from `section_place`. Start the message with the key. */
void config_warn(struct config_warnings *warnings, const char *place, const char *format, ...)
    PRINTF_LIKE(3);
void config_warnings_clear(struct config_warnings *warnings);
