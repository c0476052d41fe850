/* What the text of a field means. */
#pragma once

#include "protocols/core/basics.h"

#define BLANKS " \t"

/* Empty, or a word for having no value: `null`, `nan`, `unavailable`. */
bool scalar_is_void(const char *text);

/* Also with a decimal comma, groups of thousands, or a unit after it: `21,46 °C`. */
bool scalar_read_number(const char *text, double *number);

/* Whether that took a comma for a decimal mark that may have grouped thousands. */
bool scalar_has_doubtful_comma(const char *text);

/* The same text, or the same number: `1.0` is `1`. */
bool scalar_equals(const char *one, const char *other);

/* Without the blanks around it. The caller frees it. */
char *scalar_trim(const char *text, size_t length);
/* The same, and then without the quotes around it. */
char *scalar_unquote(const char *text, size_t length);

/* Like `strcspn`, but it passes over what is in quotes. An apostrophe in a word opens none. */
size_t scalar_span(const char *text, const char *stops);

/*
 * Outside quotes, no-break spaces become blanks: they come with pasted text, and from a key that is
 * still held for `|`. The caller frees it.
 */
char *scalar_plain_blanks(const char *text);
