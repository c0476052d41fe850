#include "protocols/core/problem.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MAX_WORD = 64 };

bool problem_set(struct problem *problem, enum problem_code code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    problem->code = code;
    vsnprintf(problem->message, sizeof problem->message, format, arguments);
    va_end(arguments);
    return false;
}

bool problem_prefix(struct problem *problem, const char *format, ...) {
    struct problem old = *problem;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->message, sizeof problem->message, format, arguments);
    va_end(arguments);
    problem_append(problem, "%s", old.message);
    return false;
}

void problem_append(struct problem *problem, const char *format, ...) {
    size_t used = strlen(problem->message);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->message + used, sizeof problem->message - used, format, arguments);
    va_end(arguments);
}

void problem_append_list(struct problem *problem, const char *const *names) {
    for (size_t i = 0; names[i]; i++)
        problem_append(problem, "%s%s", i ? ", " : "", names[i]);
}

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* The edits between two words, where swapping two neighbours is one. */
static size_t edit_distance(const char *a, const char *b) {
    size_t rows = strnlen(a, MAX_WORD), columns = strnlen(b, MAX_WORD);
    uint8_t cost[MAX_WORD + 1][MAX_WORD + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            int best = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
            best = MIN(best, cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

static bool is_near(const char *given, const char *name, size_t distance) {
    size_t shorter = MIN(strlen(given), strlen(name));
    if (shorter >= 3 && (strcasestr(given, name) || strcasestr(name, given)))
        return true;
    return shorter >= 2 && distance <= 1 + shorter / 4;
}

static const char *nearest(const char *given, const char *const *known) {
    const char *best = NULL;
    size_t best_distance = SIZE_MAX;
    for (; *known; known++) {
        size_t distance = edit_distance(given, *known);
        if (distance < best_distance && is_near(given, *known, distance)) {
            best = *known;
            best_distance = distance;
        }
    }
    return best;
}

bool problem_unknown(struct problem *problem, const char *what, const char *given,
                     const char *const *known) {
    const char *suggestion = nearest(given, known);
    problem_invalid(problem, "unknown %s \"%.64s\"; ", what, given);
    if (suggestion) {
        problem_append(problem, "did you mean \"%s\"?", suggestion);
    } else {
        problem_append(problem, "%s", known[0] ? "choose from " : "there are none");
        problem_append_list(problem, known);
    }
    return false;
}
