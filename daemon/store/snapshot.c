#include "daemon/store/snapshot.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "daemon/api/command_json.h"
#include "daemon/api/state_json.h"
#include "daemon/base/log.h"
#include "daemon/config/screen_options.h"
#include "daemon/store/ledger.h"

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
    state_put_switches(out, display_capabilities(display), preferences->switches, true);
    json_end_object(out);
}

static void put_screens(struct buffer *out, const struct display *display) {
    const struct content *content = display_content(display);
    json_begin_array(out, "screens");
    for (size_t i = 0; i < content_screen_count(content); i++) {
        const struct screen *screen = content_screen(content, i);
        json_begin_object(out, NULL);
        json_put_text(out, "screen", screen->name);
        state_put_screen(out, display_capabilities(display), screen);
        json_end_object(out);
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

void snapshot_put_json(struct buffer *out, const char *key, const struct display *display) {
    json_begin_object(out, key);
    put_settings(out, display);
    put_screens(out, display);
    put_ledger(out, display_name(display));
    json_end_object(out);
}

/* Takes a time out of an object, as the seconds from now until then; NAN if there is none. */
static double take_deadline(cJSON *object, const char *key) {
    AUTO_JSON *json = cJSON_DetachItemFromObject(object, key);
    struct tm utc = {0};
    const char *rest =
        cJSON_IsString(json) ? strptime(json->valuestring, "%Y-%m-%dT%H:%M:%S", &utc) : NULL;
    if (!rest)
        return NAN;
    return (double)timegm(&utc) + strtod(rest, NULL) - (double)clock_moment().wall / SECOND;
}

/* A clock that has gone back makes no time longer than it was given. */
static double at_most(double seconds, const cJSON *given) {
    return fmax(0, fmin(seconds, cJSON_GetNumberValue(given)));
}

/* Returns whether there was one. */
static bool resume_countdowns(cJSON *screen) {
    bool found = false;
    for (cJSON *line = screen->child; line; line = line->next) {
        double left = take_deadline(line, "ends");
        if (isnan(left))
            continue;
        AUTO_FREE char *seconds =
            must_format("%.3f", at_most(left, cJSON_GetObjectItem(line, "countdown")));
        cJSON_DeleteItemFromObject(line, "countdown");
        cJSON_AddStringToObject(line, "countdown", seconds);
        found = true;
    }
    return found;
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
            display_submit(display, &command, ignore_result, NULL);
            return;
        }
        command_clear(&command);
        log_warning(display_name(display), "not restored: %s", problem.message);
    } while (drop_refused_key(object, &problem));
}

/* Returns whether it depends on the time of day. */
static bool restore_screen(const cJSON *stored, struct display *display) {
    AUTO_JSON *screen = cJSON_Duplicate(stored, true);
    if (!cJSON_IsObject(screen))
        return false;
    double left = take_deadline(screen, "expires");
    bool counts_down = resume_countdowns(screen);
    if (left <= 0) {
        AUTO_JSON *removal = cJSON_CreateObject();
        cJSON_AddItemToObject(removal, "screen", cJSON_DetachItemFromObject(screen, "screen"));
        cJSON_AddTrueToObject(removal, "remove");
        submit_what_fits(removal, 0, display);
        return false;
    }
    struct value time_left = {
        .number =
            isnan(left) ? 0 : fmin(at_most(left, cJSON_GetObjectItem(screen, "ttl")), MAX_SECONDS)};
    submit_what_fits(screen, value_duration(&time_left), display);
    return counts_down || !isnan(left);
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

cJSON *snapshot_restore(const cJSON *snapshot, struct display *display) {
    AUTO_JSON *settings = cJSON_Duplicate(cJSON_GetObjectItem(snapshot, "settings"), true);
    cJSON *timed = NULL;
    restore_ledger(snapshot, display_name(display));
    if (settings && settings->child)
        submit_what_fits(settings, 0, display);
    for (const cJSON *screen = first_of(snapshot, "screens"); screen; screen = screen->next) {
        if (!restore_screen(screen, display))
            continue;
        timed = timed ? timed : cJSON_CreateArray();
        cJSON_AddItemToArray(timed, cJSON_Duplicate(screen, true));
    }
    return timed;
}

static bool is_untouched(const cJSON *stored, usec_t restored_at, const struct content *content) {
    const char *name = cJSON_GetStringValue(cJSON_GetObjectItem(stored, "screen"));
    for (size_t i = 0; name && i < content_screen_count(content); i++)
        if (strcmp(content_screen(content, i)->name, name) == 0)
            return content_screen(content, i)->updated_at <= restored_at;
    return false;
}

void snapshot_correct(cJSON *screens, usec_t restored_at, struct display *display) {
    for (cJSON *screen = screens->child, *next; screen; screen = next) {
        next = screen->next;
        if (!is_untouched(screen, restored_at, display_content(display)) ||
            !restore_screen(screen, display))
            cJSON_Delete(cJSON_DetachItemViaPointer(screens, screen));
    }
}
