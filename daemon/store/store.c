#include "daemon/store/store.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/display/events.h"
#include "daemon/display/fleet.h"
#include "daemon/store/deadlines.h"
#include "daemon/store/ledger.h"
#include "daemon/store/memos.h"
#include "daemon/store/merge.h"
#include "daemon/store/snapshot.h"
#include "daemon/store/state_file.h"
#include "daemon/store/writer.h"

#define CLAIM_INTERVAL (10 * SECOND)

/* Room for every display of a config while it is being reloaded, and for as many that have left. */
enum { MAX_SHELVED = 2 * MAX_DISPLAYS };

static struct {
    char *state_dir;
    const char *config_path;
    struct folder folder;
    bool moving; /* `folder` is that of an earlier `state_dir`, and gets its last write */
    struct timer claim_timer;
    struct log_memory faults;

    cJSON *shelf; /* by name, oldest first: the state that no running display holds */
    struct timer merge_timer;
    bool restoring, winding_down;
    struct writer writer;
    struct observer observer;
} store;

static callback_fn *on_merge;
static void *on_merge_context;

static cJSON *shelf_find(const char *name) {
    return cJSON_GetObjectItemCaseSensitive(store.shelf, name);
}

static void shelve(const char *name, cJSON *snapshot) {
    cJSON_DeleteItemFromObjectCaseSensitive(store.shelf, name);
    cJSON_AddItemToObject(store.shelf, name, snapshot);
    if (cJSON_GetArraySize(store.shelf) > MAX_SHELVED)
        cJSON_DeleteItemFromArray(store.shelf, 0);
}

/* Returns whether anything changed. */
static bool shelf_correct(void) {
    bool corrected = false;
    for (cJSON *shelved = store.shelf->child; shelved; shelved = shelved->next)
        corrected |= deadlines_correct(shelved);
    return corrected;
}

static void on_change(void *unused) {
    (void)unused;
    if (!store.restoring)
        writer_touch(&store.writer);
}

static void unshelve(struct display *display) {
    AUTO_JSON *snapshot =
        cJSON_DetachItemFromObjectCaseSensitive(store.shelf, display_name(display));
    store.restoring = true;
    snapshot_restore(snapshot, display);
    store.restoring = false;
}

static void shelve_running(const struct display *display) {
    cJSON *snapshot = snapshot_take(display);
    merge_snapshots(snapshot, shelf_find(display_name(display)));
    shelve(display_name(display), snapshot);
}

static void on_event(void *unused, const struct event *event) {
    if (event->kind == EVENT_ADDED) {
        unshelve(event->display);
    } else if (event->kind == EVENT_REMOVED) {
        shelve_running(event->display);
        anchors_forget(event->display);
        memos_forget(display_name(event->display));
    } else if (event->kind == EVENT_WANTED) {
        on_change(unused);
    }
}

/* Only after a reload's `fleet_configure`, since a display drops what it cannot take. */
static void merge_into_running(void *unused) {
    (void)unused;
    timer_stop(&store.merge_timer);
    for (size_t i = 0; i < fleet_count(); i++) {
        if (!shelf_find(display_name(fleet_at(i))))
            continue;
        shelve_running(fleet_at(i));
        if (!store.winding_down)
            unshelve(fleet_at(i));
    }
    if (on_merge)
        on_merge(on_merge_context);
}

/* Empties a file's `displays` onto the shelf. What this run knows already counts as newer. */
static void adopt_all(cJSON *displays) {
    if (displays->child && fleet_count() > 0)
        timer_soon(&store.merge_timer);
    while (displays->child) {
        AUTO_FREE char *name = must_copy_text(displays->child->string);
        cJSON *stored = cJSON_DetachItemViaPointer(displays, displays->child);
        if (shelf_find(name)) {
            merge_snapshots(shelf_find(name), stored);
            cJSON_Delete(stored);
        } else {
            shelve(name, stored);
        }
    }
}

struct composition {
    sink_fn *sink;
    void *context;
    const char *separator; /* before the next display */
};

static bool compose_text(const struct composition *composition, const char *text) {
    return composition->sink(composition->context, text, strlen(text));
}

static bool compose_display(struct composition *composition, const struct buffer *member) {
    bool taken = compose_text(composition, composition->separator) &&
                 compose_text(composition, member->data);
    composition->separator = ",\n";
    return taken;
}

static bool compose_shelved(struct composition *composition, const cJSON *shelved) {
    AUTO_BUFFER member = {0};
    AUTO_FREE char *json = must_have(cJSON_PrintUnformatted(shelved));
    json_put_raw(&member, shelved->string, json);
    return compose_display(composition, &member);
}

static bool compose_running(struct composition *composition, const struct display *display) {
    AUTO_BUFFER member = {0};
    snapshot_put_json(&member, display_name(display), display);
    return compose_display(composition, &member);
}

static bool compose(sink_fn *sink, void *context) {
    if (timer_is_running(&store.merge_timer))
        merge_into_running(NULL);
    struct composition composition = {sink, context, ""};
    bool taken = compose_text(&composition, STATE_HEAD);
    for (const cJSON *shelved = store.shelf->child; taken && shelved; shelved = shelved->next)
        taken = compose_shelved(&composition, shelved);
    for (size_t i = 0; taken && i < fleet_count(); i++)
        if (!shelf_find(display_name(fleet_at(i))))
            taken = compose_running(&composition, fleet_at(i));
    return taken && compose_text(&composition, "\n" STATE_TAIL);
}

/* Returns whether there is one to read. */
static bool hold_folder(void) {
    struct problem problem;
    if (store.folder.path && !store.moving && folder_is_at(store.folder.path, store.folder.id))
        return true;
    store.moving = false;
    folder_release(&store.folder);
    if (!store.state_dir)
        return false;
    enum claim claim = folder_claim(&store.folder, store.state_dir, store.config_path, &problem);
    if (claim == CLAIM_FAILED) {
        log_once(&store.faults, LOG_WARNING, NULL,
                 "%s; the state is kept in memory, and stored once that changes", problem.message);
        timer_after(&store.claim_timer, CLAIM_INTERVAL);
        return false;
    }
    log_forget(&store.faults);
    /* This daemon may have had the main file until now. */
    AUTO_JSON *inherited = claim == CLAIM_BRANCHED ? state_file_peek(store.state_dir) : NULL;
    if (inherited)
        adopt_all(inherited);
    return true;
}

/* Nothing is ever written to a folder whose file has not been taken in. */
static void open_folder(void *unused) {
    timer_stop(&store.claim_timer);
    writer_set_folder(&store.writer, NULL);
    AUTO_JSON *stored =
        hold_folder() ? state_file_read(store.folder.path, &store.writer.hash) : NULL;
    if (!stored)
        return;
    bool knows_more = fleet_count() > 0 || store.shelf->child;
    adopt_all(stored);
    writer_set_folder(&store.writer, &store.folder);
    if (shelf_correct() || knows_more)
        on_change(unused);
}

static void on_write_end(bool folder_is_gone) {
    if (folder_is_gone || store.moving)
        open_folder(NULL);
}

static void begin(void) {
    store.shelf = must_have(cJSON_CreateObject());
    store.observer.notify = on_event;
    timer_init(&store.claim_timer, open_folder, NULL);
    timer_init(&store.merge_timer, merge_into_running, NULL);
    writer_init(&store.writer, compose, on_write_end);
    deadlines_init();
    events_listen(&store.observer);
    ledger_on_change(on_change, NULL);
}

void store_configure(const struct config *config, const char *config_path) {
    if (!store.shelf)
        begin();
    store.moving |= strcmp(store.state_dir ? store.state_dir : "",
                           config->state_dir ? config->state_dir : "") != 0;
    free(store.state_dir);
    store.state_dir = must_copy_text(config->state_dir);
    store.config_path = config_path;
    if (store.moving ? !writer_flush(&store.writer) : writer_is_settled(&store.writer))
        open_folder(NULL);
}

void store_on_merge(callback_fn *callback, void *context) {
    on_merge = callback;
    on_merge_context = context;
}

void store_clock_changed(void) {
    for (size_t i = 0; i < fleet_count() && !store.winding_down; i++)
        snapshot_correct(fleet_at(i));
    shelf_correct();
    on_change(NULL);
}

void store_wind_down(void) {
    store.winding_down = true;
}

void store_stop(void) {
    store_wind_down();
    if (timer_is_running(&store.claim_timer))
        open_folder(NULL);
    writer_finish(&store.writer);
    timer_stop(&store.claim_timer);
    timer_stop(&store.merge_timer);
    folder_release(&store.folder);
    events_ignore(&store.observer);
    ledger_on_change(NULL, NULL);
    ledger_free();
    anchors_forget(NULL);
    memos_forget(NULL);
    cJSON_Delete(store.shelf);
    free(store.state_dir);
    memset(&store, 0, sizeof store);
}
