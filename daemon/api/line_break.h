/* What people type in place of a newline. */
#pragma once

#include "daemon/content/slide/warnings.h"

/* Turns the display's `line_break`, which may be NULL, into newlines, and warns of other markers.
 */
void line_break_apply(char *text, const char *line_break, const char *key,
                      struct warnings *warnings);
