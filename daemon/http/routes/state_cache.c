#include "daemon/http/routes/state_cache.h"

#include <stdlib.h>

#include "daemon/api/state_json.h"

struct cached_state {
    const struct display *display;
    uint64_t revision;
    struct answer answer;
    struct list_node node;
};

/* Only one larger state is kept at a time, or the cache would double the daemon's memory. */
enum { LARGE_STATE = 32 * 1024 };

static struct list cache;
static struct cached_state *large_entry;

static void state_write(struct buffer *out, const struct display *display) {
    json_begin_object(out, NULL);
    state_put_display(out, display);
    json_end_object(out);
}

static void states_begin(struct buffer *out, size_t round) {
    (void)round;
    json_begin_object(out, NULL);
    json_begin_array(out, "displays");
}

static void states_write(struct buffer *out, size_t round, const struct display *display) {
    (void)round;
    state_write(out, display);
}

const struct listing state_listing = {.type = "application/json",
                                      .rounds = 1,
                                      .begin_round = states_begin,
                                      .write = states_write,
                                      .separator = ",",
                                      .ending = "]}\n"};

static struct cached_state *cache_entry(const struct display *display) {
    LIST_FOR_EACH (struct cached_state, entry, &cache)
        if (entry->display == display)
            return entry;
    struct cached_state *entry = must_allocate(sizeof *entry);
    entry->display = display;
    list_append(&cache, &entry->node, entry);
    return entry;
}

static void cache_note_size(struct cached_state *entry, size_t size) {
    if (large_entry == entry)
        large_entry = NULL;
    if (size <= LARGE_STATE)
        return;
    if (large_entry)
        answer_clear(&large_entry->answer);
    large_entry = entry;
}

struct answer state_cache_answer(const struct display *display) {
    struct cached_state *entry = cache_entry(display);
    uint64_t revision = display_revision(display);
    if (!entry->answer.response || entry->revision != revision) {
        struct buffer body = {0};
        state_write(&body, display);
        cache_note_size(entry, body.length);
        answer_clear(&entry->answer);
        entry->answer = answer_from_json(&body);
        entry->revision = revision;
    }
    struct answer answer = entry->answer;
    answer.shared = true;
    return answer;
}

void state_cache_clear(void) {
    large_entry = NULL;
    LIST_FOR_EACH (struct cached_state, entry, &cache) {
        list_remove(&cache, &entry->node);
        answer_clear(&entry->answer);
        free(entry);
    }
}
