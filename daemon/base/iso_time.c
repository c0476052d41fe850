#include "daemon/base/iso_time.h"

#include <ctype.h>
#include <string.h>
#include <time.h>

/* strptime alone would also take `26-1-2`. Returns what follows, or NULL. */
static const char *fixed_read(const char *text, const char *shape, const char *format,
                              struct tm *time) {
    size_t length = strlen(shape);
    for (size_t i = 0; i < length; i++)
        if (shape[i] == '0' ? !isdigit((unsigned char)text[i]) : text[i] != shape[i])
            return NULL;
    return strptime(text, format, time) == text + length ? text + length : NULL;
}

static const char *fraction_read(const char *text, usec_t *fraction) {
    if ((*text != '.' && *text != ',') || !isdigit((unsigned char)text[1]))
        return text;
    for (usec_t unit = SECOND / 10; isdigit((unsigned char)*++text); unit /= 10)
        *fraction += (usec_t)(*text - '0') * unit;
    return text;
}

static const char *time_of_day_read(const char *text, struct tm *time, usec_t *fraction) {
    const char *rest = fixed_read(text, "00:00:00", "%H:%M:%S", time);
    return rest ? fraction_read(rest, fraction) : fixed_read(text, "00:00", "%H:%M", time);
}

static bool day_exists(const struct tm *time) {
    struct tm day = {.tm_year = time->tm_year, .tm_mon = time->tm_mon, .tm_mday = time->tm_mday};
    timegm(&day);
    return day.tm_mday == time->tm_mday;
}

bool iso_time_parse(const char *text, int64_t *wall) {
    struct tm time = {.tm_isdst = -1}, zone = {0};
    usec_t fraction = 0;
    const char *rest = fixed_read(text, "0000-00-00", "%Y-%m-%d", &time);
    if (rest && *rest)
        rest = strchr("Tt ", *rest) ? time_of_day_read(rest + 1, &time, &fraction) : NULL;
    if (!rest || !day_exists(&time))
        return false;
    const char *end = !*rest ? rest : strptime(strcmp(rest, "z") ? rest : "Z", "%z", &zone);
    if (!end || *end)
        return false;
    int64_t seconds = *rest ? (int64_t)timegm(&time) - zone.tm_gmtoff : (int64_t)mktime(&time);
    *wall = seconds * (int64_t)SECOND + (int64_t)fraction;
    return true;
}
