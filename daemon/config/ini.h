/* The syntax of the config file: `[kind name]` headings, and `key = value` lines under them. */
#pragma once

#include "protocols/core/problem.h"

struct entry {
    const char *key, *value;
    unsigned line;
};

struct section {
    const char *path;
    const char *kind;
    const char *name; /* "" for none */
    unsigned line;
    struct entry *entries;
    size_t entry_count;
};

/* Starts zeroed. */
struct ini {
    char *text; /* cut into the strings above */
    struct section *sections;
    size_t section_count;
};

/* `path` must outlive it. Clear it also after a failure. */
bool ini_parse(struct ini *ini, const void *bytes, size_t length, const char *path,
               struct problem *problem);
void ini_clear(struct ini *ini);

/* In any case; NULL if there is none. */
const struct entry *section_find(const struct section *section, const char *key);
