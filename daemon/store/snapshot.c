#include "daemon/store/snapshot.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/api/command_json.h"
#include "daemon/api/state_json.h"
#include "daemon/base/log.h"
#include "daemon/store/deadlines.h"
#include "daemon/store/ledger.h"
#include "daemon/store/memos.h"

static void put_settings(struct buffer *out, const struct display *display) {
    const struct preferences *preferences = display_preferences(display);
    json_begin_object(out, "settings");
    if (preferences->given & SETTING_BRIGHTNESS)
        state_put_brightness(out, preferences->brightness);
    if (preferences->given & SETTING_POWER)
        json_put_boolean(out, "power", preferences->power);
    if (preferences->given & SETTING_BACKLIGHT)
        json_put_boolean(out, "backlight", preferences->backlight);
    if (preferences->given & SETTING_CONTRAST)
        json_put_integer(out, "contrast", preferences->contrast);
    if (preferences->given & SETTING_COLOR)
        state_put_color(out, "color", preferences->color);
    state_put_switches(out, display_capabilities(display), preferences->switches, true);
    json_end_object(out);
}

static void put_screens(struct buffer *out, const struct display *display, bool as_set) {
    const struct content *content = display_content(display);
    json_begin_array(out, "screens");
    for (size_t i = 0; i < content_screen_count(content); i++) {
        const struct screen *own = content_screen(content, i);
        struct screen screen = deadlines_as_stored(display, own, as_set);
        json_begin_object(out, NULL);
        json_put_text(out, "screen", screen.name);
        state_put_screen(out, display_capabilities(display), &screen);
        json_end_object(out);
        deadlines_release(&screen, own);
    }
    json_end_array(out);
}

static void put_ledger(struct buffer *out, const char *display) {
    size_t count;
    const struct ledger_entry *entries = ledger_entries(display, &count);
    json_begin_array(out, "ledger");
    for (size_t i = 0; i < count; i++) {
        AUTO_FREE char *pair =
            must_format("%" PRIx64 ":%" PRIx64, entries[i].key, entries[i].value);
        json_put_text(out, NULL, pair);
    }
    json_end_array(out);
}

static void put_snapshot(struct buffer *out, const char *key, const struct display *display,
                         bool as_set) {
    json_begin_object(out, key);
    put_settings(out, display);
    put_screens(out, display, as_set);
    deadlines_put_uptimes(out, display);
    put_ledger(out, display_name(display));
    memos_put_json(out, "memos", display_name(display));
    json_end_object(out);
}

void snapshot_put_json(struct buffer *out, const char *key, const struct display *display) {
    put_snapshot(out, key, display, false);
}

cJSON *snapshot_take(const struct display *display) {
    AUTO_BUFFER text = {0};
    struct problem problem;
    put_snapshot(&text, NULL, display, true);
    return must_have(json_parse(text.data, MAX_NESTING, &problem));
}

static void ignore_result(void *context, const struct result *result) {
    (void)context, (void)result;
}

/* A problem starts with its key. Returns whether the object had that key. */
static bool drop_refused_key(cJSON *object, const struct problem *problem) {
    AUTO_FREE char *key =
        must_format("%.*s", (int)strcspn(problem->message, ":"), problem->message);
    AUTO_JSON *dropped = cJSON_DetachItemFromObject(object, key);
    return dropped && strcmp(key, "screen") != 0;
}

/* After a change of its config a display may lack a line or a setting; the rest still applies. */
static void submit_what_fits(cJSON *object, usec_t time_left, struct display *display) {
    struct problem problem;
    do {
        struct command command = {0};
        if (command_from_json(object, display, &command, &problem) &&
            content_check(display_content(display), &command.content, &problem)) {
            command_drop_actions(&command);
            command.content.screen.time_left = time_left;
            command.content.screen.restored = true;
            display_submit(display, &command, ignore_result, NULL);
            return;
        }
        command_clear(&command);
        log_warning(display_name(display), "not restored: %s", problem.message);
    } while (drop_refused_key(object, &problem));
}

static void restore_screen(const cJSON *stored, const cJSON *snapshot, struct display *display) {
    const cJSON *name = cJSON_GetObjectItem(stored, "screen");
    if (!cJSON_IsObject(stored))
        return;
    AUTO_JSON *screen = must_have(cJSON_Duplicate(stored, true));
    AUTO_RESUMPTION resumption = deadlines_resume(screen, snapshot);
    if (resumption.expired) {
        AUTO_JSON *removal = cJSON_CreateObject();
        cJSON_AddItemToObject(removal, "screen", cJSON_DetachItemFromObject(screen, "screen"));
        cJSON_AddTrueToObject(removal, "remove");
        submit_what_fits(removal, 0, display);
        return;
    }
    submit_what_fits(screen, resumption.time_left, display);
    anchors_keep(display, cJSON_GetStringValue(name), &resumption.anchors);
}

/* A command would be refused for one of them, and take the others of its group along. */
static void drop_lost_switches(cJSON *settings, enum switch_group group,
                               const struct display *display) {
    const struct capabilities *capabilities = display_capabilities(display);
    cJSON *switches = cJSON_GetObjectItem(settings, switch_group_names[group]);
    if (!cJSON_IsObject(switches) || capabilities->switches[group].count == 0)
        return;
    for (cJSON *member = switches->child, *next; member; member = next) {
        next = member->next;
        if (capabilities_find_switch(capabilities, group, member->string) >= 0)
            continue;
        log_warning(display_name(display), "not restored: %s: this display has no \"%s\"",
                    switch_group_names[group], member->string);
        cJSON_Delete(cJSON_DetachItemViaPointer(switches, member));
    }
}

static void restore_settings(const cJSON *stored, struct display *display) {
    if (!stored || !stored->child)
        return;
    AUTO_JSON *settings = must_have(cJSON_Duplicate(stored, true));
    for (int group = 0; group < SWITCH_GROUPS; group++)
        drop_lost_switches(settings, group, display);
    submit_what_fits(settings, 0, display);
}

static const cJSON *first_of(const cJSON *snapshot, const char *key) {
    const cJSON *list = cJSON_GetObjectItem(snapshot, key);
    return list ? list->child : NULL;
}

static void restore_ledger(const cJSON *snapshot, const char *display) {
    for (const cJSON *pair = first_of(snapshot, "ledger"); pair; pair = pair->next) {
        char *rest = "";
        uint64_t key = cJSON_IsString(pair) ? strtoull(pair->valuestring, &rest, 16) : 0;
        if (*rest == ':')
            ledger_put(display, key, strtoull(rest + 1, NULL, 16));
    }
}

void snapshot_restore(const cJSON *snapshot, struct display *display) {
    restore_ledger(snapshot, display_name(display));
    memos_restore(cJSON_GetObjectItem(snapshot, "memos"), display_name(display));
    restore_settings(cJSON_GetObjectItem(snapshot, "settings"), display);
    for (const cJSON *screen = first_of(snapshot, "screens"); screen; screen = screen->next)
        restore_screen(screen, snapshot, display);
}

void snapshot_correct(struct display *display) {
    AUTO_JSON *snapshot = snapshot_take(display);
    for (const cJSON *screen = first_of(snapshot, "screens"); screen; screen = screen->next)
        if (anchors_hold(display, cJSON_GetStringValue(cJSON_GetObjectItem(screen, "screen"))))
            restore_screen(screen, snapshot, display);
}
