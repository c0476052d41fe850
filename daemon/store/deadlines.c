#include "daemon/store/deadlines.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "daemon/api/command_json.h"
#include "daemon/api/part_json.h"
#include "daemon/base/clock.h"
#include "daemon/base/iso_time.h"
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

/* `expires`, `line2` for a line's first or only part, and `line2.1` for the next. */
static char *slot_key(unsigned slot) {
    if (slot == EXPIRY)
        return must_copy_text("expires");
    const char *line = command_line_key(slot / MAX_PARTS);
    return slot % MAX_PARTS ? must_format("%s.%u", line, slot % MAX_PARTS) : must_copy_text(line);
}

/* The object that would have the slot's time of day. NULL from the end of its line on. */
static cJSON *slot_holder(cJSON *screen, unsigned slot) {
    if (slot == EXPIRY)
        return screen;
    cJSON *line = cJSON_GetObjectItem(screen, command_line_key(slot / MAX_PARTS));
    cJSON *parts = cJSON_HasObjectItem(line, "text") ? cJSON_GetObjectItem(line, "text") : line;
    if (cJSON_IsArray(parts))
        return cJSON_GetArrayItem(parts, (int)(slot % MAX_PARTS));
    return slot % MAX_PARTS ? NULL : parts;
}

/* One deadline of a stored screen. */
struct stored {
    unsigned slot;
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

/* Such a countdown is no deadline of ours: it follows the wall clock by itself. */
static bool counts_to_time(const cJSON *part) {
    const char *time = cJSON_GetStringValue(cJSON_GetObjectItem(part, "countdown"));
    return time && iso_time_parse(time, &(int64_t){0});
}

static bool read_stored(cJSON *screen, const cJSON *snapshot, struct stored *stored) {
    bool expiry = stored->slot == EXPIRY;
    stored->key = expiry ? "expires" : "ends";
    if (!parse_time(cJSON_GetObjectItem(stored->holder, stored->key), &stored->wall))
        return false;
    const cJSON *length = cJSON_GetObjectItem(stored->holder, expiry ? "ttl" : "countdown");
    const char *name = cJSON_GetStringValue(cJSON_GetObjectItem(screen, "screen"));
    const cJSON *uptimes =
        cJSON_GetObjectItemCaseSensitive(cJSON_GetObjectItem(snapshot, "uptimes"), name);
    AUTO_FREE char *key = slot_key(stored->slot);
    read_uptime(cJSON_GetObjectItem(uptimes, key), stored);
    stored->length = cJSON_GetNumberValue(length);
    return true;
}

/* Finds the first deadline from `stored->slot` on. */
static bool find_stored(cJSON *screen, const cJSON *snapshot, struct stored *stored) {
    while (stored->slot < DEADLINE_SLOTS) {
        stored->holder = slot_holder(screen, stored->slot);
        if (stored->holder && !counts_to_time(stored->holder) &&
            read_stored(screen, snapshot, stored))
            return true;
        stored->slot += stored->holder ? 1 : MAX_PARTS - stored->slot % MAX_PARTS;
    }
    return false;
}

static double left_by_wall(const struct stored *stored) {
    return (double)(stored->wall - clock_moment().wall) / SECOND;
}

static double left_by_uptime(const struct stored *stored) {
    return stored->uptime - (double)clock_now() / SECOND;
}

/* A clock that is behind makes no time longer than it was set to, or than it was before. */
static double seconds_left(const struct stored *stored, struct anchors *anchors) {
    double most = fmin(fmin(stored->length, left_by_uptime(stored)), MAX_SECONDS);
    if (!stored->at_most)
        return most;
    double left = left_by_wall(stored);
    anchors_add(anchors,
                (struct anchor){stored->slot, stored->wall, stored->length, .capped = left > most});
    return fmin(left, most);
}

void resumption_clear(struct resumption *resumption) {
    free(resumption->anchors.items);
}

static void drop_ends_of_times(cJSON *json) {
    if (counts_to_time(json))
        cJSON_DeleteItemFromObject(json, "ends");
    for (cJSON *child = json->child; child; child = child->next)
        if (child->child)
            drop_ends_of_times(child);
}

struct resumption deadlines_resume(cJSON *screen, const cJSON *snapshot) {
    struct resumption resumption = {0};
    drop_ends_of_times(screen);
    for (struct stored stored = {0}; find_stored(screen, snapshot, &stored); stored.slot++) {
        struct value left = {.number = seconds_left(&stored, &resumption.anchors)};
        cJSON_DeleteItemFromObject(stored.holder, stored.key);
        if (stored.slot == EXPIRY) {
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
    FOR_EACH_DEADLINE (slot, screen) {
        const struct anchor *anchor = anchors_find(display, screen, slot);
        if (!anchor)
            continue;
        if (slot == EXPIRY) {
            stored.expires_at = deadline_at(anchor->wall);
            continue;
        }
        struct item *item = &stored.slide.lines[slot / MAX_PARTS];
        if (item->parts == screen->slide.lines[slot / MAX_PARTS].parts)
            item->parts = must_copy(item->parts, item->part_count * sizeof *item->parts);
        item->parts[slot % MAX_PARTS].ends_at = deadline_at(anchor->wall);
        if (as_set && isfinite(anchor->length))
            item->parts[slot % MAX_PARTS].number = anchor->length;
    }
    return stored;
}

void deadlines_release(struct screen *stored, const struct screen *screen) {
    for (unsigned line = 0; line < MAX_LINES; line++)
        if (stored->slide.lines[line].parts != screen->slide.lines[line].parts)
            free(stored->slide.lines[line].parts);
}

static bool needs_uptime(const struct display *display, const struct screen *screen,
                         unsigned slot) {
    const struct anchor *anchor = anchors_find(display, screen, slot);
    return !anchor || anchor->capped;
}

static bool needs_uptimes(const struct display *display, const struct screen *screen) {
    FOR_EACH_DEADLINE (slot, screen)
        if (needs_uptime(display, screen, slot))
            return true;
    return false;
}

static void put_screen_uptimes(struct buffer *out, const struct display *display,
                               const struct screen *screen) {
    json_begin_object(out, screen->name);
    FOR_EACH_DEADLINE (slot, screen) {
        if (!needs_uptime(display, screen, slot))
            continue;
        AUTO_FREE char *key = slot_key(slot);
        json_begin_object(out, key);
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
    bool corrected = false;
    for (cJSON *screen = screens ? screens->child : NULL; screen; screen = screen->next)
        for (struct stored stored = {0}; find_stored(screen, snapshot, &stored); stored.slot++)
            corrected |= correct_time(&stored);
    return corrected;
}
