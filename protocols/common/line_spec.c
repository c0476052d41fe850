#include "protocols/common/line_spec.h"

#include <stdio.h>
#include <string.h>

enum { WORD_AT, WORD_BANK, WORD_STEPS, WORD_REVERSED };

static const struct param words[] = {
    [WORD_AT] = {.name = "at", .type = PARAM_INTEGER, .max = 255},
    [WORD_BANK] = {.name = "bank", .type = PARAM_INTEGER, .min = 1, .max = 2},
    [WORD_STEPS] = {.name = "steps", .type = PARAM_INTEGER, .min = 1, .max = 16},
    [WORD_REVERSED] = {.name = "reversed", .type = PARAM_BOOLEAN},
    {0},
};

static const char *next_word(char **rest) {
    const char *word = strtok_r(*rest, " \t", rest);
    return word ? word : "";
}

static bool parse_words(char *rest, struct line_spec *spec, struct problem *problem) {
    const struct param kind_param = {
        .name = "kind", .type = PARAM_CHOICE, .choices = &line_kind_names[LINE_7SEG]};
    const struct param count_param = {
        .name = "count", .type = PARAM_INTEGER, .min = 1, .max = MAX_CELLS};
    struct value kind = {0}, count = {0}, values[COUNT_OF(words)] = {0};

    if (!param_parse(&kind_param, next_word(&rest), &kind, problem) ||
        !param_parse(&count_param, next_word(&rest), &count, problem))
        return false;
    for (const char *word; *(word = next_word(&rest));) {
        const char *text = params_find(words, word) == WORD_REVERSED ? "true" : next_word(&rest);
        if (!values_set(words, values, "word", word, text, problem))
            return false;
    }
    *spec = (struct line_spec){
        .kind = LINE_7SEG + kind.integer,
        .count = count.integer,
        .start = values[WORD_AT].given ? values[WORD_AT].integer : -1,
        .bank = values[WORD_BANK].integer,
        .steps = values[WORD_STEPS].integer,
        .reversed = values[WORD_REVERSED].integer,
    };
    return true;
}

bool line_spec_parse(const char *key, const char *text, struct line_spec *spec,
                     struct problem *problem) {
    AUTO_FREE char *copy = must_copy_text(text);
    if (parse_words(copy, spec, problem))
        return true;
    problem_append(problem, " (write " LINE_SPEC_FORM ")");
    return problem_prefix(problem, "%s: ", key);
}

bool line_specs_read(const struct value *lines, line_spec_fn *add, void *context,
                     struct problem *problem) {
    for (unsigned index = 0, count = 0; index < MAX_LINES; index++) {
        if (!lines[index].given)
            continue;
        char key[MAX_LABEL];
        struct line_spec spec;
        snprintf(key, sizeof key, "line%u", index + 1);
        if (index != count++)
            return problem_invalid(problem, "%s: line%u is missing; number lines from 1", key,
                                   count);
        if (!line_spec_parse(key, lines[index].text, &spec, problem))
            return false;
        if (!add(context, &spec, problem))
            return problem_prefix(problem, "%s: ", key);
    }
    return true;
}
