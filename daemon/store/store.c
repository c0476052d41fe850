#include "daemon/store/store.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/display/events.h"
#include "daemon/display/fleet.h"
#include "daemon/store/ledger.h"
#include "daemon/store/snapshot.h"
#include "daemon/store/state_file.h"
#include "daemon/store/writer.h"

/* Room for every display of a config while it is being reloaded, and for as many that have left. */
enum { MAX_SHELVED = 2 * MAX_DISPLAYS };

/* Screens whose times rest on what the wall clock said when they were restored. */
struct restored {
    struct list_node node;
    struct display *display;
    cJSON *screens;
    usec_t at;
};

static struct {
    char *folder; /* as configured */
    cJSON *shelf; /* by name, oldest first: the state of displays that are not running */
    struct list restored;
    bool restoring;
    struct writer writer;
    struct observer observer;
} store;

static void compose(struct buffer *out) {
    json_begin_object(out, NULL);
    json_put_integer(out, "version", STATE_VERSION);
    json_begin_object(out, "displays");
    for (const cJSON *shelved = store.shelf->child; shelved; shelved = shelved->next) {
        AUTO_FREE char *json = cJSON_PrintUnformatted(shelved);
        json_put_raw(out, shelved->string, json ? json : "{}");
    }
    for (size_t i = 0; i < fleet_count(); i++)
        snapshot_put_json(out, display_name(fleet_at(i)), fleet_at(i));
    json_end_object(out);
    json_end_object(out);
    buffer_add_text(out, "\n");
}

static void on_change(void *unused) {
    (void)unused;
    if (!store.restoring)
        writer_touch(&store.writer);
}

static void shelve(const char *name, cJSON *snapshot) {
    cJSON_DeleteItemFromObjectCaseSensitive(store.shelf, name);
    cJSON_AddItemToObject(store.shelf, name, snapshot);
    if (cJSON_GetArraySize(store.shelf) > MAX_SHELVED)
        cJSON_DeleteItemFromArray(store.shelf, 0);
}

/* For NULL, those of all displays. */
static void forget_restored(const struct display *display) {
    LIST_FOR_EACH (struct restored, restored, &store.restored) {
        if (display && restored->display != display)
            continue;
        list_remove(&store.restored, &restored->node);
        cJSON_Delete(restored->screens);
        free(restored);
    }
}

static void on_removed(const struct display *display) {
    AUTO_BUFFER text = {0};
    struct problem problem;
    snapshot_put_json(&text, NULL, display);
    shelve(display_name(display), json_parse(text.data, MAX_NESTING, &problem));
    forget_restored(display);
}

static void on_added(struct display *display) {
    AUTO_JSON *snapshot =
        cJSON_DetachItemFromObjectCaseSensitive(store.shelf, display_name(display));
    store.restoring = true;
    cJSON *timed = snapshot_restore(snapshot, display);
    store.restoring = false;
    if (!timed)
        return;
    struct restored *restored = must_allocate(sizeof *restored);
    *restored = (struct restored){.display = display, .screens = timed, .at = clock_now()};
    list_append(&store.restored, &restored->node, restored);
}

static void on_event(void *unused, const struct event *event) {
    if (event->kind == EVENT_ADDED)
        on_added(event->display);
    else if (event->kind == EVENT_REMOVED)
        on_removed(event->display);
    else if (event->kind == EVENT_WANTED)
        on_change(unused);
}

static void open_folder(const char *folder) {
    AUTO_JSON *stored = folder ? state_file_read(folder) : NULL;
    free(store.folder);
    store.folder = must_copy_text(folder);
    writer_set_folder(&store.writer, stored ? folder : NULL);
    for (const cJSON *snapshot = stored ? stored->child : NULL; snapshot; snapshot = snapshot->next)
        if (!fleet_find(snapshot->string))
            shelve(snapshot->string, cJSON_Duplicate(snapshot, true));
    if (fleet_count() > 0)
        on_change(NULL);
}

void store_configure(const struct config *config) {
    if (!store.shelf) {
        store.shelf = cJSON_CreateObject();
        store.observer.notify = on_event;
        writer_init(&store.writer, compose);
        events_listen(&store.observer);
        ledger_on_change(on_change, NULL);
    }
    if (strcmp(store.folder ? store.folder : "", config->state_dir ? config->state_dir : "") != 0)
        open_folder(config->state_dir);
}

void store_clock_changed(void) {
    LIST_FOR_EACH (struct restored, restored, &store.restored) {
        snapshot_correct(restored->screens, restored->at, restored->display);
        restored->at = clock_now();
    }
    on_change(NULL);
}

void store_stop(void) {
    writer_finish(&store.writer);
    events_ignore(&store.observer);
    ledger_on_change(NULL, NULL);
    ledger_free();
    forget_restored(NULL);
    cJSON_Delete(store.shelf);
    free(store.folder);
    memset(&store, 0, sizeof store);
}
