/* Which feeds follow a topic. */
#pragma once

#include "daemon/config/config.h"

/* A topic or filter, and those that follow it. */
struct index_entry {
    const char *filter;
    size_t *feeds; /* indexes in the config, rising */
    size_t feed_count;
};

/* It borrows from the config. Each filter is in it once. */
struct index {
    struct index_entry *entries; /* sorted, those with wildcards first */
    size_t count, wildcard_count;
};

struct index index_build(const struct config *config);
void index_clear(struct index *index);

/* Each once, in the order of the config. The caller frees them. */
size_t *index_find(const struct index *index, const char *topic, size_t *count);
