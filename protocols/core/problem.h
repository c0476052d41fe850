/* Why something was refused, in words meant for the user. */
#pragma once

#include "protocols/core/basics.h"

enum problem_code {
    PROBLEM_NONE,
    PROBLEM_INVALID_JSON,
    PROBLEM_INVALID_COMMAND,
    PROBLEM_UNSUPPORTED,
    PROBLEM_UNAUTHORIZED,
    PROBLEM_FORBIDDEN,
    PROBLEM_NOT_FOUND,
    PROBLEM_TOO_LARGE,
    PROBLEM_QUEUE_FULL,
    PROBLEM_DEVICE_ERROR,
    PROBLEM_OFFLINE,
    PROBLEM_TIMEOUT,
};

struct problem {
    enum problem_code code;
    char message[1024]; /* names the key, the cause and what is accepted */
};

/* All three return false, so that a check can end with `return problem_invalid(...)`. */
bool problem_set(struct problem *problem, enum problem_code code, const char *format, ...)
    PRINTF_LIKE(3);
#define problem_invalid(problem, ...) problem_set(problem, PROBLEM_INVALID_COMMAND, __VA_ARGS__)
bool problem_prefix(struct problem *problem, const char *format, ...) PRINTF_LIKE(2);

void problem_append(struct problem *problem, const char *format, ...) PRINTF_LIKE(2);

/* Appends `a, b, c`. `names` ends with NULL. */
void problem_append_list(struct problem *problem, const char *const *names);

/*
 * `unknown WHAT "given"; did you mean "nearest"?`, or the whole of `known` where none is near.
 * `known` ends with NULL. Returns false.
 */
bool problem_unknown(struct problem *problem, const char *what, const char *given,
                     const char *const *known);
