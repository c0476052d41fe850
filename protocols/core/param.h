/*
 * Typed values described as data. Config keys, native commands' arguments and an emulator's
 * quirks are all tables of `struct param`, and all are parsed from text by `param_parse`.
 * `./dev docs` writes the manuals' tables of keys and quirks from them.
 */
#pragma once

#include "protocols/core/problem.h"

enum { MAX_PARAMS = 32 }; /* in one table */

enum param_type {
    PARAM_INTEGER, /* min..max; also "0x1F", "50.0" and "50%" */
    PARAM_NUMBER,  /* min..max */
    PARAM_BOOLEAN, /* true, on, yes, 1 and their opposites */
    PARAM_CHOICE,  /* one of `choices`, in any case; `integer` is its index */
    PARAM_TEXT,    /* min..max bytes; a max of 0 allows any length */
    PARAM_BYTES,   /* min..max bytes, written in hex */
    PARAM_FILE,    /* a path, in `text`; the config reader loads its min..max `bytes` */
};

/* A table ends with an entry that has no name. */
struct param {
    const char *name;
    enum param_type type;
    double min, max;
    const char *const *choices; /* ends with NULL */
    const char *fallback;       /* the default, as a user would write it */
    const char *implied;        /* for the manuals: a default that `fallback` cannot say */
    bool required;
    const char *help; /* a phrase, then perhaps sentences; Markdown, without the last full stop */
};

#define CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* A whole table, such as a native command's. */
#define PARAMS(...) ((const struct param[]){__VA_ARGS__, {0}})

/* Entries that must be given. The phrase of their help ends the sentence "missing; it is ...". */
#define REQUIRED_PARAM(kind, key, low, high, text)                                                 \
    { .name = (key), .type = (kind), .min = (low), .max = (high), .required = true, .help = (text) }
#define INTEGER_PARAM(key, low, high, text) REQUIRED_PARAM(PARAM_INTEGER, key, low, high, text)
#define BYTES_PARAM(key, low, high, text) REQUIRED_PARAM(PARAM_BYTES, key, low, high, text)
#define BOOLEAN_PARAM(key, text) REQUIRED_PARAM(PARAM_BOOLEAN, key, 0, 0, text)
#define CHOICE_PARAM(key, list, text)                                                              \
    { .name = (key), .type = PARAM_CHOICE, .choices = (list), .required = true, .help = (text) }

/* Entries that may be left out. `otherwise` is the default, or NULL. The help, and `.implied`,
 * follow. */
#define OPTIONAL_PARAM(kind, key, low, high, otherwise, ...)                                       \
    {                                                                                              \
        .name = (key), .type = (kind), .min = (low), .max = (high), .fallback = (otherwise),       \
        .help = __VA_ARGS__                                                                        \
    }
#define OPTIONAL_INTEGER(key, low, high, otherwise, ...)                                           \
    OPTIONAL_PARAM(PARAM_INTEGER, key, low, high, otherwise, __VA_ARGS__)
#define OPTIONAL_NUMBER(key, low, high, otherwise, ...)                                            \
    OPTIONAL_PARAM(PARAM_NUMBER, key, low, high, otherwise, __VA_ARGS__)
#define OPTIONAL_BOOLEAN(key, otherwise, ...)                                                      \
    OPTIONAL_PARAM(PARAM_BOOLEAN, key, 0, 0, otherwise, __VA_ARGS__)
#define OPTIONAL_TEXT(key, ...) OPTIONAL_PARAM(PARAM_TEXT, key, 0, 0, NULL, __VA_ARGS__)
#define OPTIONAL_FILE(key, low, high, ...)                                                         \
    OPTIONAL_PARAM(PARAM_FILE, key, low, high, NULL, __VA_ARGS__)
#define OPTIONAL_CHOICE(key, list, otherwise, ...)                                                 \
    {                                                                                              \
        .name = (key), .type = PARAM_CHOICE, .choices = (list), .fallback = (otherwise),           \
        .help = __VA_ARGS__                                                                        \
    }

/* The values of a table are an array in the table's order. All zero if there is no default. */
struct value {
    bool given;    /* by the user, not by `fallback` */
    long integer;  /* INTEGER, BOOLEAN, CHOICE */
    double number; /* NUMBER, INTEGER */
    char *text;    /* TEXT, FILE */
    uint8_t *bytes;
    size_t length; /* of `bytes`, or else of `text` */
};

/* On failure the problem starts with the param's name, and `value` is unchanged. */
bool param_parse(const struct param *param, const char *text, struct value *value,
                 struct problem *problem);
void value_clear(struct value *value);
/* A number of seconds. However small it is, only zero gives zero. */
usec_t value_duration(const struct value *value);

/* The index of `name`, in any case, in a list that ends with NULL; or -1. */
int names_find(const char *const *names, const char *name);

/* A NULL table is an empty one. */
size_t params_count(const struct param *table);
/* The index of `name`, in any case, or -1. */
int params_find(const struct param *table, const char *name);
/* Fills in the names and a NULL after them, and returns their number. */
size_t params_list_names(const struct param *table, const char **names);

/* Values for a table, each at its default. */
struct value *values_new(const struct param *table);
/* Refuses an unknown or repeated name. `what` names the kind of thing: "option", "argument". */
bool values_set(const struct param *table, struct value *values, const char *what, const char *name,
                const char *text, struct problem *problem);
/* Sets each `name=value` of a space-separated list. */
bool values_set_list(const struct param *table, struct value *values, const char *what,
                     const char *list, struct problem *problem);
bool values_check_required(const struct param *table, const struct value *values,
                           struct problem *problem);
void values_free(const struct param *table, struct value *values);

/* The whole of `text`, but for blanks around it. A number is finite, and may end in `%`. */
bool parse_number(const char *text, double *number);
bool parse_boolean(const char *text, bool *boolean);
