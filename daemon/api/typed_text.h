/* Text is shown as it was typed. Where the sender probably meant something else, it is told so. */
#pragma once

#include "daemon/content/slide/warnings.h"

/* Turns the display's `line_break`, which may be NULL, into newlines. */
void typed_text_break_lines(char *text, const char *line_break, const char *key,
                            struct warnings *warnings);

/* For the plain value of a key that takes text. */
void typed_text_warn_of_json(const char *text, const char *key, struct warnings *warnings);
