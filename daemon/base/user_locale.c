#include "daemon/base/user_locale.h"

#include <langinfo.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

static struct {
    char *name;
    locale_t locale;
    char decimal_mark;
} current;

/* `de_DE@euro` and `de_DE.ISO-8859-15@euro` give `de_DE.UTF-8@euro`. */
static char *name_in_utf8(const char *name) {
    return must_format("%.*s.UTF-8%s", (int)strcspn(name, ".@"), name, strchrnul(name, '@'));
}

static locale_t locale_open(const char *name) {
    AUTO_FREE char *full = name_in_utf8(name);
    return newlocale(LC_TIME_MASK | LC_NUMERIC_MASK, full, NULL);
}

bool user_locale_check(const char *name, struct problem *problem) {
    if (strcspn(name, "/;= ") < strlen(name) || strcspn(name, "-") < strcspn(name, "."))
        return problem_invalid(problem, "must be a name such as de_DE.UTF-8, not \"%.40s\"", name);
    locale_t locale = locale_open(name);
    if (locale) {
        freelocale(locale);
        return true;
    }
    AUTO_FREE char *full = name_in_utf8(name);
    return problem_invalid(problem,
                           "%.40s is not installed; add it with sudo dpkg-reconfigure locales, and "
                           "restart displayd. locale -a lists those that are",
                           full);
}

bool user_locale_set(const char *name) {
    if (name && current.name ? strcmp(name, current.name) == 0 : name == current.name)
        return false;
    if (current.locale)
        freelocale(current.locale);
    free(current.name);
    current.name = must_copy_text(name);
    current.locale = name ? locale_open(name) : NULL;
    current.decimal_mark = 0;
    if (current.locale)
        current.decimal_mark = *nl_langinfo_l(RADIXCHAR, current.locale) == ',' ? ',' : '.';
    return true;
}

char user_locale_decimal_mark(void) {
    return current.decimal_mark;
}

size_t user_locale_format_time(char *text, size_t size, const char *format, const struct tm *time) {
    return current.locale ? strftime_l(text, size, format, time, current.locale)
                          : strftime(text, size, format, time);
}
