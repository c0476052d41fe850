#include "protocols/core/param.h"

#include <assert.h>
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\n"

static bool is_blank(const char *text) {
    return text[strspn(text, BLANKS)] == '\0';
}

static bool is_word(const char *text, const char *word) {
    size_t length = strlen(word);
    text += strspn(text, BLANKS);
    return strncasecmp(text, word, length) == 0 && is_blank(text + length);
}

bool parse_number(const char *text, double *number) {
    char *end;
    double parsed = strtod(text, &end);
    if (end == text || !isfinite(parsed) || !(is_blank(end) || is_word(end, "%")))
        return false;
    *number = parsed;
    return true;
}

bool parse_boolean(const char *text, bool *boolean) {
    static const char *const words[] = {"false", "true", "off", "on", "no", "yes", "0", "1"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (is_word(text, words[i])) {
            *boolean = i % 2;
            return true;
        }
    }
    return false;
}

static bool parse_ranged(const struct param *param, const char *text, struct value *value,
                         struct problem *problem) {
    bool whole = param->type == PARAM_INTEGER;
    if (!parse_number(text, &value->number) || value->number < param->min ||
        value->number > param->max || (whole && value->number != floor(value->number)))
        return problem_invalid(problem, "must be a %snumber from %.15g to %.15g, not \"%.40s\"",
                               whole ? "whole " : "", param->min, param->max, text);
    value->integer = whole ? (long)value->number : 0;
    return true;
}

static bool parse_flag(const char *text, struct value *value, struct problem *problem) {
    bool flag;
    if (!parse_boolean(text, &flag))
        return problem_invalid(problem,
                               "must be true or false (on, off, yes, no, 1, 0), "
                               "not \"%.40s\"",
                               text);
    value->integer = flag;
    return true;
}

static bool parse_choice(const struct param *param, const char *text, struct value *value,
                         struct problem *problem) {
    for (value->integer = 0; param->choices[value->integer]; value->integer++)
        if (is_word(text, param->choices[value->integer]))
            return true;
    problem_invalid(problem, "must be one of ");
    problem_append_list(problem, param->choices);
    problem_append(problem, ", not \"%.40s\"", text);
    return false;
}

static bool check_length(const struct param *param, size_t length, struct problem *problem) {
    if (length >= param->min && (param->max == 0 || length <= param->max))
        return true;
    if (param->max == 0)
        return problem_invalid(problem, "must not be empty");
    if (param->min == param->max)
        return problem_invalid(problem, "must be %g bytes long, not %zu", param->min, length);
    return problem_invalid(problem, "must be %g to %g bytes long, not %zu", param->min, param->max,
                           length);
}

static int hex_digit(char digit) {
    return isdigit((unsigned char)digit) ? digit - '0' : tolower((unsigned char)digit) - 'a' + 10;
}

static bool parse_hex(const char *text, struct value *value, struct problem *problem) {
    value->bytes = must_allocate(strlen(text) / 2);
    for (const char *at = text; *(at += strspn(at, BLANKS ":,")); at += 2) {
        if (at[0] == '0' && tolower((unsigned char)at[1]) == 'x')
            at += 2;
        if (!isxdigit((unsigned char)at[0]) || !isxdigit((unsigned char)at[1]))
            return problem_invalid(problem,
                                   "must be pairs of hex digits such as \"1B3F\", but has "
                                   "\"%.8s\" at position %td",
                                   at, at - text + 1);
        value->bytes[value->length++] = hex_digit(at[0]) << 4 | hex_digit(at[1]);
    }
    return true;
}

static bool parse_by_type(const struct param *param, const char *text, struct value *value,
                          struct problem *problem) {
    switch (param->type) {
    case PARAM_INTEGER:
    case PARAM_NUMBER:
        return parse_ranged(param, text, value, problem);
    case PARAM_BOOLEAN:
        return parse_flag(text, value, problem);
    case PARAM_CHOICE:
        return parse_choice(param, text, value, problem);
    case PARAM_BYTES:
        return parse_hex(text, value, problem) && check_length(param, value->length, problem);
    case PARAM_TEXT:
    case PARAM_FILE:
        break;
    }
    value->text = must_copy_text(text);
    value->length = strlen(text);
    return param->type == PARAM_FILE || check_length(param, value->length, problem);
}

bool param_parse(const struct param *param, const char *text, struct value *value,
                 struct problem *problem) {
    struct value parsed = {.given = true};
    if (!parse_by_type(param, text, &parsed, problem)) {
        value_clear(&parsed);
        return problem_prefix(problem, "%s: ", param->name);
    }
    value_clear(value);
    *value = parsed;
    return true;
}

void value_clear(struct value *value) {
    free(value->text);
    free(value->bytes);
    *value = (struct value){0};
}

usec_t value_duration(const struct value *value) {
    return value->number > 0 ? MAX((usec_t)llround(value->number * SECOND), 1) : 0;
}

int names_find(const char *const *names, const char *name) {
    for (int i = 0; names[i]; i++)
        if (strcasecmp(names[i], name) == 0)
            return i;
    return -1;
}

size_t params_count(const struct param *table) {
    size_t count = 0;
    while (table && table[count].name)
        count++;
    assert(count <= MAX_PARAMS);
    return count;
}

int params_find(const struct param *table, const char *name) {
    for (int i = 0; table && table[i].name; i++)
        if (strcasecmp(table[i].name, name) == 0)
            return i;
    return -1;
}

size_t params_list_names(const struct param *table, const char **names) {
    size_t count = params_count(table);
    for (size_t i = 0; i < count; i++)
        names[i] = table[i].name;
    names[count] = NULL;
    return count;
}

struct value *values_new(const struct param *table) {
    size_t count = params_count(table);
    struct value *values = must_allocate(count * sizeof *values);
    for (size_t i = 0; i < count; i++) {
        struct problem problem;
        if (table[i].fallback && !param_parse(&table[i], table[i].fallback, &values[i], &problem))
            assert(!"a default that its own param refuses");
        values[i].given = false;
    }
    return values;
}

bool values_set(const struct param *table, struct value *values, const char *what, const char *name,
                const char *text, struct problem *problem) {
    int index = params_find(table, name);
    if (index < 0) {
        const char *names[MAX_PARAMS + 1];
        params_list_names(table, names);
        return problem_unknown(problem, what, name, names);
    }
    if (values[index].given)
        return problem_invalid(problem, "%s: given twice", table[index].name);
    return param_parse(&table[index], text, &values[index], problem);
}

bool values_set_list(const struct param *table, struct value *values, const char *what,
                     const char *list, struct problem *problem) {
    AUTO_FREE char *copy = must_copy_text(list);
    char *rest = copy;
    for (char *word; (word = strtok_r(rest, BLANKS, &rest));) {
        char *equals = strchr(word, '=');
        if (!equals)
            return problem_invalid(problem, "\"%.40s\" is not of the form name=value", word);
        *equals = '\0';
        if (!values_set(table, values, what, word, equals + 1, problem))
            return false;
    }
    return true;
}

static bool refuse_missing(const struct param *param, struct problem *problem) {
    if (!param->help)
        return problem_invalid(problem, "%s: missing", param->name);
    const char *stop = strstr(param->help, ". ");
    size_t phrase = stop ? (size_t)(stop - param->help) : strlen(param->help);
    return problem_invalid(problem, "%s: missing; it is %.*s", param->name, (int)phrase,
                           param->help);
}

bool values_check_required(const struct param *table, const struct value *values,
                           struct problem *problem) {
    for (size_t i = 0; table && table[i].name; i++)
        if (table[i].required && !values[i].given)
            return refuse_missing(&table[i], problem);
    return true;
}

void values_free(const struct param *table, struct value *values) {
    for (size_t i = 0; values && i < params_count(table); i++)
        value_clear(&values[i]);
    free(values);
}
