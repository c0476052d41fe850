#include "daemon/http/routes/event_queue.h"

#include <stdlib.h>

#include "daemon/api/frame_json.h"
#include "daemon/api/state_json.h"

enum { MAX_ENTRIES = 4096 };

struct entry {
    uint64_t serial;
    const struct display *display; /* of the latest state or frame; else NULL */
    enum latest latest;
    struct buffer text;
    struct list_node node;
};

static struct list entries;
static uint64_t newest, newest_without_frames;

static struct buffer message_begin(const struct display *display) {
    struct buffer data = {0};
    json_begin_object(&data, NULL);
    json_put_text(&data, "display", display_name(display));
    return data;
}

/* Frees `data`. */
static void message_end(struct buffer *out, const char *name, struct buffer *data) {
    json_end_object(data);
    buffer_printf(out, "event: %s\ndata: %s\n\n", name, data->data);
    buffer_free(data);
}

void latest_write(struct buffer *out, const struct display *display, enum latest latest) {
    struct buffer data = message_begin(display);
    if (latest == LATEST_STATE)
        state_put_display(&data, display);
    else
        frame_put_json(&data, display);
    message_end(out, latest == LATEST_STATE ? "state" : "frame", &data);
}

static bool entry_is_frame(const struct entry *entry) {
    return entry->display && entry->latest == LATEST_FRAME;
}

static struct entry *entry_add(struct entry content) {
    struct entry *entry = must_copy(&content, sizeof content);
    entry->serial = ++newest;
    if (!entry_is_frame(entry))
        newest_without_frames = newest;
    list_append(&entries, &entry->node, entry);
    return entry;
}

static void entry_remove(struct entry *entry) {
    list_remove(&entries, &entry->node);
    buffer_free(&entry->text);
    free(entry);
}

static void latest_forget(const struct display *display, enum latest latest) {
    for (struct list_node *node = entries.last; node; node = node->previous) {
        struct entry *entry = node->item;
        if (entry->display == display && entry->latest == latest) {
            entry_remove(entry);
            return;
        }
    }
}

static void latest_record(const struct display *display, enum latest latest) {
    latest_forget(display, latest);
    entry_add((struct entry){.display = display, .latest = latest});
}

static void message_record(const char *name, struct buffer *data) {
    message_end(&entry_add((struct entry){0})->text, name, data);
}

static void availability_record(const struct display *display) {
    struct buffer data = message_begin(display);
    json_put_boolean(&data, "online", display_is_online(display));
    json_put_text(&data, "error", display_error(display));
    message_record("availability", &data);
}

static void reading_record(const struct display *display, unsigned sensor) {
    if (!display_reading(display, sensor)->valid)
        return;
    struct buffer data = message_begin(display);
    json_put_text(&data, "sensor", display_capabilities(display)->sensors[sensor].name);
    state_put_reading(&data, display, sensor);
    message_record("sensor", &data);
}

static void key_record(const struct event *event) {
    struct buffer data = message_begin(event->display);
    state_put_key(&data, event);
    message_record("key", &data);
}

static void notification_record(const struct event *event) {
    struct buffer data = message_begin(event->display);
    state_put_notification(&data, event);
    message_record("notification", &data);
}

static void removal_record(const struct event *event) {
    latest_forget(event->display, LATEST_STATE);
    latest_forget(event->display, LATEST_FRAME);
    if (event->returning)
        return;
    struct buffer data = message_begin(event->display);
    message_record("removed", &data);
}

void event_queue_record(const struct event *event) {
    switch (event->kind) {
    case EVENT_ADDED:
    case EVENT_CAPABILITIES:
        latest_record(event->display, LATEST_STATE);
        latest_record(event->display, LATEST_FRAME);
        break;
    case EVENT_STATE:
        latest_record(event->display, LATEST_STATE);
        break;
    case EVENT_FRAME:
        latest_record(event->display, LATEST_FRAME);
        break;
    case EVENT_AVAILABILITY:
        availability_record(event->display);
        break;
    case EVENT_SENSOR:
        reading_record(event->display, event->index);
        break;
    case EVENT_KEY:
        key_record(event);
        break;
    case EVENT_NOTIFICATION:
        notification_record(event);
        break;
    case EVENT_REMOVED:
        removal_record(event);
        break;
    default:
        break;
    }
}

void event_queue_record_heartbeat(void) {
    buffer_add_text(&entry_add((struct entry){0})->text, ":\n\n");
}

uint64_t event_queue_newest(bool frames) {
    return frames ? newest : newest_without_frames;
}

/* Most readers are near the end, so the search starts there. */
static struct list_node *event_queue_after(uint64_t serial) {
    struct list_node *after = NULL;
    for (struct list_node *node = entries.last;
         node && ((struct entry *)node->item)->serial > serial; node = node->previous)
        after = node;
    return after;
}

void event_queue_take(uint64_t *taken, bool frames, struct buffer *out, size_t wanted) {
    for (struct list_node *node = event_queue_after(*taken); node && out->length < wanted;
         node = node->next) {
        struct entry *entry = node->item;
        *taken = entry->serial;
        if (entry_is_frame(entry) && !frames)
            continue;
        if (entry->text.length == 0)
            latest_write(&entry->text, entry->display, entry->latest);
        buffer_add(out, entry->text.data, entry->text.length);
    }
}

uint64_t event_queue_horizon(void) {
    const struct entry *oldest = list_item(entries.first);
    return entries.count > MAX_ENTRIES ? oldest->serial : 0;
}

void event_queue_trim(uint64_t taken) {
    struct entry *oldest;
    while ((oldest = list_item(entries.first)) && oldest->serial <= taken)
        entry_remove(oldest);
}
