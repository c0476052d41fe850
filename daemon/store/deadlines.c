#include "daemon/store/deadlines.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "daemon/api/command_json.h"
#include "daemon/api/item_json.h"
#include "daemon/base/clock.h"
#include "daemon/config/screen_options.h"

/* In seconds. */
#define SAME_TIME 1.0
#define LONGEST_UPTIME 1e10

static char boot[64];

void deadlines_init(void) {
    const char *id = clock_boot_id();
    if (id && *id)
        snprintf(boot, sizeof boot, "%s", id);
    else
        snprintf(boot, sizeof boot, "run-%d-%" PRIu64, (int)getpid(), clock_now());
}

static const char *slot_key(unsigned slot) {
    return slot == EXPIRY ? "expires" : command_line_key(slot);
}

/* One deadline of a stored screen. */
struct stored {
    cJSON *holder;
    const char *key; /* of the time of day in `holder` */
    int64_t wall;
    double length;
    double uptime; /* NAN without one from this boot */
    bool at_most;  /* it is anchored, and the uptime only caps it */
};

static bool parse_time(const cJSON *json, int64_t *wall) {
    struct tm utc = {0};
    const char *rest =
        cJSON_IsString(json) ? strptime(json->valuestring, "%Y-%m-%dT%H:%M:%S", &utc) : NULL;
    if (!rest)
        return false;
    double fraction = fmax(0, fmin(strtod(rest, NULL), 1));
    *wall = (int64_t)timegm(&utc) * (int64_t)SECOND + llround(fraction * SECOND);
    return true;
}

static void read_uptime(const cJSON *entry, struct stored *stored) {
    const char *its_boot = cJSON_GetStringValue(cJSON_GetObjectItem(entry, "boot"));
    double uptime = cJSON_GetNumberValue(cJSON_GetObjectItem(entry, "uptime"));
    bool holds = its_boot && strcmp(its_boot, boot) == 0 && uptime >= 0 && uptime < LONGEST_UPTIME;
    stored->uptime = holds ? uptime : NAN;
    stored->at_most = !holds || cJSON_IsTrue(cJSON_GetObjectItem(entry, "at_most"));
}

static bool find_stored(cJSON *screen, const cJSON *snapshot, unsigned slot,
                        struct stored *stored) {
    const char *name = cJSON_GetStringValue(cJSON_GetObjectItem(screen, "screen"));
    const cJSON *uptimes =
        cJSON_GetObjectItemCaseSensitive(cJSON_GetObjectItem(snapshot, "uptimes"), name);
    read_uptime(cJSON_GetObjectItem(uptimes, slot_key(slot)), stored);
    stored->holder = slot == EXPIRY ? screen : cJSON_GetObjectItem(screen, slot_key(slot));
    stored->key = slot == EXPIRY ? "expires" : "ends";
    stored->length = cJSON_GetNumberValue(
        cJSON_GetObjectItem(stored->holder, slot == EXPIRY ? "ttl" : "countdown"));
    return parse_time(cJSON_GetObjectItem(stored->holder, stored->key), &stored->wall);
}

static double left_by_wall(const struct stored *stored) {
    return (double)(stored->wall - clock_moment().wall) / SECOND;
}

static double left_by_uptime(const struct stored *stored) {
    return stored->uptime - (double)clock_now() / SECOND;
}

/* A clock that is behind makes no time longer than it was set to, or than it was before. */
static double seconds_left(const struct stored *stored, struct anchor *anchor) {
    double most = fmin(fmin(stored->length, left_by_uptime(stored)), MAX_SECONDS);
    if (!stored->at_most)
        return most;
    double left = left_by_wall(stored);
    *anchor = (struct anchor){
        .given = true, .wall = stored->wall, .length = stored->length, .capped = left > most};
    return fmin(left, most);
}

struct resumption deadlines_resume(cJSON *screen, const cJSON *snapshot) {
    struct resumption resumption = {0};
    struct stored stored;
    for (unsigned slot = 0; slot < DEADLINE_SLOTS; slot++) {
        if (!find_stored(screen, snapshot, slot, &stored))
            continue;
        struct value left = {.number = seconds_left(&stored, &resumption.anchors[slot])};
        cJSON_DeleteItemFromObject(stored.holder, stored.key);
        if (slot == EXPIRY) {
            resumption.expired = left.number <= 0;
            resumption.time_left = value_duration(&left);
        } else {
            AUTO_FREE char *seconds = must_format("%.3f", fmax(left.number, 0));
            cJSON_DeleteItemFromObject(stored.holder, "countdown");
            cJSON_AddStringToObject(stored.holder, "countdown", seconds);
        }
    }
    return resumption;
}

/* Times are stored to the millisecond, so this aims at the middle of one. */
static usec_t deadline_at(int64_t wall) {
    struct moment now = clock_moment();
    return now.monotonic + (usec_t)(wall - now.wall) + MSEC / 2;
}

struct screen deadlines_as_stored(const struct display *display, const struct screen *screen,
                                  bool as_set) {
    struct screen stored = *screen;
    for (unsigned slot = 0; slot < DEADLINE_SLOTS; slot++) {
        const struct anchor *anchor = anchors_find(display, screen, slot);
        if (!anchor)
            continue;
        if (slot == EXPIRY) {
            stored.expires_at = deadline_at(anchor->wall);
            continue;
        }
        stored.slide.lines[slot].ends_at = deadline_at(anchor->wall);
        if (as_set && isfinite(anchor->length))
            stored.slide.lines[slot].number = anchor->length;
    }
    return stored;
}

static bool needs_uptime(const struct display *display, const struct screen *screen,
                         unsigned slot) {
    const struct anchor *anchor = anchors_find(display, screen, slot);
    return anchor ? anchor->capped : screen_deadline(screen, slot) != NEVER;
}

static bool needs_uptimes(const struct display *display, const struct screen *screen) {
    for (unsigned slot = 0; slot < DEADLINE_SLOTS; slot++)
        if (needs_uptime(display, screen, slot))
            return true;
    return false;
}

static void put_screen_uptimes(struct buffer *out, const struct display *display,
                               const struct screen *screen) {
    json_begin_object(out, screen->name);
    for (unsigned slot = 0; slot < DEADLINE_SLOTS; slot++) {
        if (!needs_uptime(display, screen, slot))
            continue;
        json_begin_object(out, slot_key(slot));
        json_put_text(out, "boot", boot);
        json_put_seconds(out, "uptime", screen_deadline(screen, slot));
        if (anchors_find(display, screen, slot))
            json_put_boolean(out, "at_most", true);
        json_end_object(out);
    }
    json_end_object(out);
}

void deadlines_put_uptimes(struct buffer *out, const struct display *display) {
    const struct content *content = display_content(display);
    bool begun = false;
    for (size_t i = 0; i < content_screen_count(content); i++) {
        if (!needs_uptimes(display, content_screen(content, i)))
            continue;
        if (!begun)
            json_begin_object(out, "uptimes");
        begun = true;
        put_screen_uptimes(out, display, content_screen(content, i));
    }
    if (begun)
        json_end_object(out);
}

static bool correct_time(const struct stored *stored) {
    AUTO_BUFFER time = {0};
    if (stored->at_most || fabs(left_by_wall(stored) - left_by_uptime(stored)) < SAME_TIME)
        return false;
    json_put_deadline(&time, NULL, (usec_t)(stored->uptime * SECOND));
    cJSON_ReplaceItemInObject(stored->holder, stored->key, must_have(cJSON_Parse(time.data)));
    return true;
}

bool deadlines_correct(cJSON *snapshot) {
    const cJSON *screens = cJSON_GetObjectItem(snapshot, "screens");
    struct stored stored;
    bool corrected = false;
    for (cJSON *screen = screens ? screens->child : NULL; screen; screen = screen->next)
        for (unsigned slot = 0; slot < DEADLINE_SLOTS; slot++)
            corrected |= find_stored(screen, snapshot, slot, &stored) && correct_time(&stored);
    return corrected;
}
