#include "daemon/feed/template/condition.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/feed/template/scalar.h"

enum outcome { LESS = 1 << 0, EQUAL = 1 << 1, GREATER = 1 << 2, DIFFERENT = 1 << 3 };

struct comparison {
    const char *sign;
    unsigned outcomes;
};

static const struct comparison comparisons[] = {
    {"==", EQUAL},           {"!=", DIFFERENT}, {"<=", LESS | EQUAL},
    {">=", GREATER | EQUAL}, {"<", LESS},       {">", GREATER},
};

static bool compares_numbers(const struct comparison *comparison) {
    return comparison->outcomes & (LESS | GREATER);
}

/* Returns where its sign is, or NULL. */
static const char *comparison_find(struct condition *condition, const char *text) {
    for (const char *at = text; *(at += scalar_span(at, "=!<>")); at++)
        for (size_t i = 0; i < COUNT_OF(comparisons); i++)
            if (strncmp(at, comparisons[i].sign, strlen(comparisons[i].sign)) == 0) {
                condition->comparison = &comparisons[i];
                return at;
            }
    return NULL;
}

/* With or without braces. Unlike a template's, it has no past in which a slip was valid. */
static bool field_parse(struct condition *condition, struct scope *scope, char *text,
                        struct problem *problem) {
    size_t length = strlen(text);
    bool braced = text[0] == '{' && text[length - 1] == '}';
    text[length - braced] = '\0';
    CLEANUP(warnings_clear) struct warnings warnings = {0};
    const struct placeholder *field = placeholder_parse(scope, text + braced, &warnings, problem);
    condition->field = field;
    if (!field || !field->name)
        return false;
    if (field->built_in == BUILT_IN_TOPIC || (!field->built_in && field->topic != NO_TOPIC))
        return !placeholder_makes_part(field) || problem_invalid(problem, "cannot compare a bar");
    return problem_invalid(problem, "%.64s is no field of this screen's topics", text + braced);
}

bool condition_parse(struct condition *condition, struct scope *scope, const char *source,
                     struct problem *problem) {
    AUTO_FREE char *text = scalar_plain_blanks(source);
    const char *sign = comparison_find(condition, text);
    const char *value = sign ? sign + strlen(condition->comparison->sign) : "";
    AUTO_FREE char *field = scalar_trim(text, sign ? (size_t)(sign - text) : 0);
    if (!*field || !value[strspn(value, BLANKS)] || *value == '=')
        return problem_invalid(problem, "expected FIELD == VALUE, or !=, < or >; the whole payload "
                                        "is {}, as in {} == ON");
    condition->value = scalar_unquote(value, strlen(value));
    double number;
    if (compares_numbers(condition->comparison) && !scalar_read_number(condition->value, &number))
        return problem_invalid(problem, "%s needs a number, not \"%.40s\"",
                               condition->comparison->sign, condition->value);
    return field_parse(condition, scope, field, problem);
}

void condition_clear(struct condition *condition) {
    free(condition->value);
    *condition = (struct condition){0};
}

bool condition_concerns(const struct condition *condition, int topic) {
    return condition->field && (condition->field->built_in || condition->field->topic == topic);
}

static enum outcome compare(const struct condition *condition, const char *text) {
    double number, limit;
    if (!compares_numbers(condition->comparison))
        return scalar_equals(text, condition->value) ? EQUAL : DIFFERENT;
    if (!scalar_read_number(text, &number) || !scalar_read_number(condition->value, &limit))
        return DIFFERENT;
    return number < limit ? LESS : number > limit ? GREATER : EQUAL;
}

bool condition_holds(const struct condition *condition, struct finding finding, const char *topic) {
    const struct surroundings surroundings = {.topic = topic};
    AUTO_FREE char *text = placeholder_filter(condition->field, finding, &surroundings).text;
    return text && compare(condition, text) & condition->comparison->outcomes;
}
