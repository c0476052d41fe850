#include "daemon/feed/index.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/feed/levels.h"

struct pair {
    const char *filter;
    size_t feed;
};

static bool has_wildcard(const char *filter) {
    return strpbrk(filter, "+#");
}

static int sizes_compare(const void *one, const void *other) {
    size_t first = *(const size_t *)one, second = *(const size_t *)other;
    return (first > second) - (first < second);
}

static int pairs_compare(const void *one, const void *other) {
    const struct pair *first = one, *second = other;
    int order = has_wildcard(second->filter) - has_wildcard(first->filter);
    order = order ? order : strcmp(first->filter, second->filter);
    return order ? order : sizes_compare(&first->feed, &second->feed);
}

static void index_add(struct index *index, struct pair pair) {
    if (index->count == 0 || strcmp(index->entries[index->count - 1].filter, pair.filter) != 0) {
        index->entries[index->count++].filter = pair.filter;
        index->wildcard_count += has_wildcard(pair.filter);
    }
    struct index_entry *entry = &index->entries[index->count - 1];
    entry->feeds = must_resize(entry->feeds, (entry->feed_count + 1) * sizeof *entry->feeds);
    entry->feeds[entry->feed_count++] = pair.feed;
}

struct index index_build(const struct config *config) {
    size_t count = 0;
    for (size_t feed = 0; feed < config->feed_count; feed++)
        count += config->feeds[feed].topic_count;
    AUTO_FREE struct pair *pairs = must_allocate(count * sizeof *pairs);
    struct pair *next = pairs;
    for (size_t feed = 0; feed < config->feed_count; feed++)
        for (size_t i = 0; i < config->feeds[feed].topic_count; i++)
            *next++ = (struct pair){config->feeds[feed].topics[i], feed};
    qsort(pairs, count, sizeof *pairs, pairs_compare);

    struct index index = {.entries = must_allocate(count * sizeof *index.entries)};
    for (size_t i = 0; i < count; i++)
        index_add(&index, pairs[i]);
    return index;
}

void index_clear(struct index *index) {
    for (size_t i = 0; i < index->count; i++)
        free(index->entries[i].feeds);
    free(index->entries);
    *index = (struct index){0};
}

static int entry_compare(const void *topic, const void *entry) {
    return strcmp(topic, ((const struct index_entry *)entry)->filter);
}

static void entry_gather(const struct index_entry *entry, struct buffer *found) {
    if (entry)
        buffer_add(found, entry->feeds, entry->feed_count * sizeof *entry->feeds);
}

size_t *index_find(const struct index *index, const char *topic, size_t *count) {
    struct buffer found = {0};
    for (size_t i = 0; i < index->wildcard_count; i++)
        if (levels_match(index->entries[i].filter, topic, NULL))
            entry_gather(&index->entries[i], &found);
    if (index->count > index->wildcard_count)
        entry_gather(bsearch(topic, index->entries + index->wildcard_count,
                             index->count - index->wildcard_count, sizeof *index->entries,
                             entry_compare),
                     &found);
    size_t *feeds = (size_t *)found.data, total = found.length / sizeof *feeds;
    if (total > 1)
        qsort(feeds, total, sizeof *feeds, sizes_compare);
    *count = 0;
    for (size_t i = 0; i < total; i++)
        if (*count == 0 || feeds[*count - 1] != feeds[i])
            feeds[(*count)++] = feeds[i];
    return feeds;
}
