#include "daemon/http/routes/state_cache.h"

#include <stdlib.h>

#include "daemon/api/state_json.h"
#include "daemon/display/fleet.h"

struct cached_state {
    const struct display *display;
    uint64_t revision;
    struct answer answer;
    struct list_node node;
};

static struct list cache;

static void state_write(struct buffer *out, const struct display *display) {
    json_begin_object(out, NULL);
    state_put_display(out, display);
    json_end_object(out);
}

static void states_write(struct buffer *out) {
    json_begin_object(out, NULL);
    json_begin_array(out, "displays");
    for (size_t i = 0; i < fleet_count(); i++)
        state_write(out, fleet_at(i));
    json_end_array(out);
    json_end_object(out);
}

/* Revisions only grow, so their sum changes whenever one of them does. */
static uint64_t revisions_sum(void) {
    uint64_t sum = 0;
    for (size_t i = 0; i < fleet_count(); i++)
        sum += display_revision(fleet_at(i));
    return sum;
}

static struct cached_state *cache_entry(const struct display *display) {
    LIST_FOR_EACH (struct cached_state, entry, &cache)
        if (entry->display == display)
            return entry;
    struct cached_state *entry = must_allocate(sizeof *entry);
    entry->display = display;
    list_append(&cache, &entry->node, entry);
    return entry;
}

struct answer state_cache_answer(const struct display *display) {
    struct cached_state *entry = cache_entry(display);
    uint64_t revision = display ? display_revision(display) : revisions_sum();
    if (!entry->answer.response || entry->revision != revision) {
        struct buffer body = {0};
        if (display)
            state_write(&body, display);
        else
            states_write(&body);
        answer_clear(&entry->answer);
        entry->answer = answer_from_json(&body);
        entry->revision = revision;
    }
    struct answer answer = entry->answer;
    answer.shared = true;
    return answer;
}

void state_cache_clear(void) {
    LIST_FOR_EACH (struct cached_state, entry, &cache) {
        list_remove(&cache, &entry->node);
        answer_clear(&entry->answer);
        free(entry);
    }
}
