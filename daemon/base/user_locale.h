/*
 * The config's `locale`, for what people read on the glass. The process itself stays in the C
 * locale, so that JSON, metrics and the config's numbers are the same everywhere.
 */
#pragma once

#include <time.h>

#include "protocols/core/problem.h"

/* Whether it is installed in UTF-8, which a name such as `de_DE` need not say. */
bool user_locale_check(const char *name, struct problem *problem);

/* NULL for none. Returns whether it is another than before. */
bool user_locale_set(const char *name);

/* '.' or ','; 0 without a locale. */
char user_locale_decimal_mark(void);

/* strftime, with the locale's names. */
size_t user_locale_format_time(char *text, size_t size, const char *format, const struct tm *time);
