#include "daemon/feed/memory.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/api/json_writer.h"
#include "daemon/config/screen_options.h"

/* Topics that spoke together, as in a replay, leave together with their screen. */
#define SAME_TIME (100 * MSEC)

struct heard {
    struct list_node node;
    int topic_index;
    char *topic;
    int64_t at; /* on the monotonic clock; negative if it was before this boot */
    struct {
        char *text;
        bool is_literal;
    } values[];
};

static void heard_free(struct memory *memory, struct heard *heard) {
    list_remove(&memory->topics, &heard->node);
    for (size_t i = 0; i < memory->feed->shown_count; i++)
        free(heard->values[i].text);
    free(heard->topic);
    free(heard);
}

void memory_clear(struct memory *memory) {
    LIST_FOR_EACH (struct heard, heard, &memory->topics)
        heard_free(memory, heard);
}

static struct heard *heard_find(const struct memory *memory, const struct hearing *hearing) {
    LIST_FOR_EACH (struct heard, heard, &memory->topics)
        if (heard->topic_index == hearing->topic_index && strcmp(heard->topic, hearing->topic) == 0)
            return heard;
    return NULL;
}

/* Whether it spoke last of those that match its filter. */
static bool heard_is_current(const struct heard *heard) {
    for (const struct list_node *node = heard->node.next; node; node = node->next)
        if (((const struct heard *)node->item)->topic_index == heard->topic_index)
            return false;
    return true;
}

static usec_t heard_end(const struct memory *memory, const struct heard *heard) {
    usec_t ttl = memory->feed->config->ttl;
    return ttl ? (usec_t)MAX(heard->at + (int64_t)ttl, 0) : NEVER;
}

_Static_assert((int)MAX_FEED_TOPICS < (int)MAX_REMEMBERED_TOPICS, "one is always not current");

static void oldest_forget(struct memory *memory) {
    struct list_node *node = memory->topics.first;
    while (heard_is_current(node->item))
        node = node->next;
    heard_free(memory, node->item);
}

/* Makes it the newest. */
static void heard_store(struct memory *memory, struct heard *heard, const struct hearing *hearing,
                        int64_t at) {
    size_t count = memory->feed->shown_count;
    if (heard) {
        list_remove(&memory->topics, &heard->node);
    } else {
        heard = must_allocate(sizeof *heard + count * sizeof *heard->values);
        heard->topic_index = hearing->topic_index;
        heard->topic = must_copy_text(hearing->topic);
    }
    list_append(&memory->topics, &heard->node, heard);
    heard->at = at;
    for (size_t i = 0; i < count; i++) {
        if (!hearing->findings[i].text)
            continue;
        free(heard->values[i].text);
        heard->values[i].text = must_copy_text(hearing->findings[i].text);
        heard->values[i].is_literal = hearing->findings[i].is_literal;
    }
    if (memory->topics.count > MAX_REMEMBERED_TOPICS)
        oldest_forget(memory);
}

void memory_note(struct memory *memory, const struct hearing *hearing, usec_t now) {
    struct heard *heard = heard_find(memory, hearing);
    if (heard && now >= heard_end(memory, heard)) {
        heard_free(memory, heard);
        heard = NULL;
    }
    heard_store(memory, heard, hearing, (int64_t)now);
}

void memory_note_old(struct memory *memory, const struct hearing *hearing, int64_t then) {
    size_t newer = memory->topics.count;
    if (newer == MAX_REMEMBERED_TOPICS || heard_find(memory, hearing))
        return;
    heard_store(memory, NULL, hearing, then);
    while (newer-- > 0) {
        struct heard *heard = list_item(memory->topics.first);
        list_remove(&memory->topics, &heard->node);
        list_append(&memory->topics, &heard->node, heard);
    }
}

static bool heard_is_shown(const struct memory *memory, const struct heard *heard, usec_t now) {
    return heard_is_current(heard) && (!heard->node.next || now < heard_end(memory, heard));
}

const char *memory_recall(const struct memory *memory, usec_t now, struct finding *findings) {
    const char *topic = NULL;
    LIST_FOR_EACH (const struct heard, heard, &memory->topics) {
        if (!heard_is_shown(memory, heard, now))
            continue;
        topic = heard->topic;
        for (size_t i = 0; i < memory->feed->shown_count; i++)
            if (heard->values[i].text)
                findings[i] = (struct finding){heard->values[i].text, heard->values[i].is_literal};
    }
    return topic;
}

usec_t memory_next_silence(const struct memory *memory, usec_t now) {
    const struct heard *last = list_item(memory->topics.last);
    usec_t next = NEVER;
    LIST_FOR_EACH (const struct heard, heard, &memory->topics)
        if (heard->at + (int64_t)SAME_TIME < last->at && heard_is_shown(memory, heard, now))
            next = MIN(next, heard_end(memory, heard));
    return next;
}

static const char *value_key(const struct feed *feed, const struct heard *heard, size_t index) {
    const struct placeholder *placeholder = feed->scope.placeholders[index];
    return heard->values[index].is_literal ? placeholder->literal_name : placeholder->name;
}

static bool value_is_repeat(const struct feed *feed, const struct heard *heard, size_t index) {
    for (size_t i = 0; i < index; i++)
        if (heard->values[i].text &&
            strcmp(value_key(feed, heard, i), value_key(feed, heard, index)) == 0)
            return true;
    return false;
}

static void heard_put_json(const struct memory *memory, const struct heard *heard,
                           struct buffer *out) {
    const struct feed *feed = memory->feed;
    const struct heard *last = list_item(memory->topics.last);
    json_begin_object(out, NULL);
    json_put_text(out, "name", feed->config->topic_names[heard->topic_index]);
    json_put_text(out, "topic", heard->topic);
    if (feed->config->ttl && heard->at < last->at)
        json_put_seconds(out, "earlier", (usec_t)(last->at - heard->at));
    json_begin_object(out, "fields");
    for (size_t i = 0; i < feed->shown_count; i++)
        if (heard->values[i].text && !value_is_repeat(feed, heard, i))
            json_put_text(out, value_key(feed, heard, i), heard->values[i].text);
    json_end_object(out);
    json_end_object(out);
}

void memory_put_json(const struct memory *memory, struct buffer *out, const char *key, usec_t now) {
    json_begin_array(out, key);
    LIST_FOR_EACH (const struct heard, heard, &memory->topics)
        if (heard_is_shown(memory, heard, now))
            heard_put_json(memory, heard, out);
    json_end_array(out);
}

static const char *member_text(const cJSON *object, const char *key) {
    return cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, key));
}

/* Returns whether the feed still has a use for them. */
static bool fields_restore(const struct feed *feed, int topic_index, const cJSON *fields,
                           struct finding *findings) {
    bool has_any = false;
    for (size_t i = 0; i < feed->shown_count; i++) {
        const struct placeholder *placeholder = feed->scope.placeholders[i];
        if (placeholder->topic != topic_index)
            continue;
        const char *literal = member_text(fields, placeholder->literal_name);
        findings[i].is_literal = literal;
        findings[i].text = literal ? literal : member_text(fields, placeholder->name);
        feed->accounted[i] |= findings[i].text != NULL;
        has_any |= findings[i].text != NULL;
    }
    return has_any || !feed_uses(feed, BUILT_IN_NONE);
}

static void heard_restore(struct memory *memory, const cJSON *stored, const char *screen,
                          int64_t last) {
    const struct feed *feed = memory->feed;
    const char *name = member_text(stored, "name"), *topic = member_text(stored, "topic");
    int index = name && topic ? names_find(feed->scope.topic_names, name) : -1;
    AUTO_FREE char *its_screen = index >= 0 ? feed_screen_name(feed, index, topic) : NULL;
    AUTO_FREE struct finding *findings = must_allocate(feed->shown_count * sizeof *findings);
    if (!its_screen || strcmp(its_screen, screen) != 0 ||
        !fields_restore(feed, index, cJSON_GetObjectItem(stored, "fields"), findings))
        return;
    double earlier = cJSON_GetNumberValue(cJSON_GetObjectItem(stored, "earlier"));
    struct hearing hearing = {index, topic, findings};
    heard_store(memory, heard_find(memory, &hearing), &hearing,
                last - (earlier > 0 ? (int64_t)(MIN(earlier, MAX_SECONDS) * SECOND) : 0));
}

void memory_restore(struct memory *memory, const cJSON *stored, const char *screen, int64_t last) {
    for (const cJSON *heard = stored ? stored->child : NULL; heard; heard = heard->next)
        heard_restore(memory, heard, screen, last);
}
