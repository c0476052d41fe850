#include "daemon/feed/template/filters.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/iso_time.h"
#include "daemon/base/user_locale.h"
#include "daemon/content/slide/live.h"
#include "daemon/feed/template/scalar.h"
#include "protocols/core/param.h"

/* As seconds it would be in the year 5138, and as milliseconds it is in 1973. */
#define FIRST_MILLISECONDS 1e11
#define LONGEST_DURATION 1e12

enum { MINUTE = 60, HOUR = 60 * MINUTE, MAX_TIME_FORMAT = 128 };

struct filter {
    const char *name;
    const char *example;
    bool (*takes)(const char *argument);
    /* Returns the new text, which the caller frees, or NULL for no value. */
    char *(*apply)(const char *argument, const char *text);
    enum sample_kind gives;
};

static bool takes_nothing(const char *argument) {
    return !*argument;
}

static bool takes_number(const char *argument) {
    double number;
    return !strchr(argument, '%') && parse_number(argument, &number);
}

/* The digits beyond these are only the error of binary arithmetic, and would spoil the rounding. */
static char *number_text(double number) {
    return isfinite(number) ? must_format("%.15g", number) : NULL;
}

static char *scale_apply(const char *factor, const char *text) {
    double number;
    return scalar_read_number(text, &number) ? number_text(number * strtod(factor, NULL)) : NULL;
}

static char *offset_apply(const char *offset, const char *text) {
    double number;
    return scalar_read_number(text, &number) ? number_text(number + strtod(offset, NULL)) : NULL;
}

static char *bar_apply(const char *argument, const char *text) {
    (void)argument;
    double percent;
    return scalar_read_number(text, &percent) ? number_text(fmax(0, fmin(percent, 100))) : NULL;
}

/* Reads one `from=to`, and moves on to the next. */
static bool pair_read(const char **pairs, char **from, char **to) {
    size_t length = scalar_span(*pairs, "=" BLANKS);
    if (length == 0 || (*pairs)[length] != '=')
        return false;
    *from = scalar_unquote(*pairs, length);
    *pairs += length + 1;
    length = scalar_span(*pairs, BLANKS);
    *to = scalar_unquote(*pairs, length);
    *pairs += length + strspn(*pairs + length, BLANKS);
    return true;
}

static bool takes_pairs(const char *pairs) {
    do {
        AUTO_FREE char *from = NULL;
        AUTO_FREE char *to = NULL;
        if (!pair_read(&pairs, &from, &to))
            return false;
    } while (*pairs);
    return true;
}

static char *map_apply(const char *pairs, const char *text) {
    for (;;) {
        AUTO_FREE char *from = NULL;
        AUTO_FREE char *to = NULL;
        if (!pair_read(&pairs, &from, &to))
            return must_copy_text(text);
        if (scalar_equals(from, text))
            return must_copy_text(to);
    }
}

static char *time_format(const char *argument) {
    return *argument ? scalar_unquote(argument, strlen(argument)) : must_copy_text(USUAL_TIME);
}

static bool takes_time_format(const char *argument) {
    AUTO_FREE char *format = time_format(argument);
    return strchr(format, '%') && strlen(format) <= MAX_TIME_FORMAT && clock_format_fits(format);
}

static bool time_read(const char *text, time_t *time) {
    int64_t wall;
    double seconds;
    if (iso_time_parse(text, &wall))
        seconds = (double)wall / SECOND;
    else if (!parse_number(text, &seconds))
        return false;
    else if (seconds >= FIRST_MILLISECONDS)
        seconds /= 1000;
    double limit = sizeof *time < sizeof wall ? INT32_MAX : FIRST_MILLISECONDS;
    *time = (time_t)floor(fmax(-limit, fmin(seconds, limit)));
    return fabs(seconds) < limit;
}

static char *time_apply(const char *argument, const char *text) {
    AUTO_FREE char *format = time_format(argument);
    char result[MAX_LIVE_TEXT];
    time_t time;
    struct tm local;
    tzset();
    return time_read(text, &time) && localtime_r(&time, &local) &&
                   user_locale_format_time(result, sizeof result, format, &local)
               ? must_copy_text(result)
               : NULL;
}

static char *duration_apply(const char *argument, const char *text) {
    (void)argument;
    double number;
    if (!scalar_read_number(text, &number) || fabs(number) > LONGEST_DURATION)
        return NULL;
    long long seconds = (long long)fabs(number);
    const char *sign = number <= -1 ? "-" : "";
    if (seconds < HOUR)
        return must_format("%s%lld:%02lld", sign, seconds / MINUTE, seconds % MINUTE);
    return must_format("%s%lld:%02lld:%02lld", sign, seconds / HOUR, seconds % HOUR / MINUTE,
                       seconds % MINUTE);
}

static const struct filter filters[] = {
    {"scale", "scale 0.001", takes_number, scale_apply, SAMPLE_NUMBER},
    {"offset", "offset -32", takes_number, offset_apply, SAMPLE_NUMBER},
    {"map", "map true=closed false=\"wide open\"", takes_pairs, map_apply, SAMPLE_TEXT},
    {"time", "time %H:%M", takes_time_format, time_apply, SAMPLE_TEXT},
    {"duration", "duration", takes_nothing, duration_apply, SAMPLE_TEXT},
    {"bar", "bar", takes_nothing, bar_apply, SAMPLE_BAR},
};

bool filter_parse(struct filter_call *call, const char *text, struct problem *problem) {
    const char *names[COUNT_OF(filters) + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(filters); i++)
        names[i] = filters[i].name;
    size_t length = strcspn(text, "(" BLANKS);
    AUTO_FREE char *name = scalar_trim(text, length);
    int index = names_find(names, name);
    if (index < 0)
        return problem_unknown(problem, "filter", name, names);
    *call =
        (struct filter_call){&filters[index], scalar_trim(text + length, strlen(text + length))};
    return (text[length] != '(' && call->filter->takes(call->argument)) ||
           problem_invalid(problem, "write this filter as in |%s", call->filter->example);
}

void filter_apply(const struct filter_call *call, struct sample *sample) {
    char *text = call->filter->apply(call->argument, sample->text);
    bool passed = call->filter->gives == SAMPLE_TEXT && text && strcmp(text, sample->text) == 0;
    if (!passed)
        sample->kind = !text ? SAMPLE_TEXT : *text ? call->filter->gives : SAMPLE_BLANK;
    free(sample->text);
    sample->text = text ? text : must_copy_text("");
}

bool filter_makes_part(const struct filter_call *call) {
    return call->filter->gives != SAMPLE_TEXT && call->filter->gives != SAMPLE_NUMBER;
}

char *filter_time_format(const struct filter_call *call) {
    return call->filter->apply == time_apply ? time_format(call->argument) : NULL;
}
