#include "daemon/display/fleet.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/user_locale.h"
#include "daemon/display/events.h"
#include "daemon/link/link.h"

static struct {
    struct display *displays[MAX_DISPLAYS]; /* in the order of the config */
    struct display *by_name[MAX_DISPLAYS];
    size_t count;
} fleet;

static int compare_name(const void *name, const void *slot) {
    return strcmp(name, display_name(*(struct display *const *)slot));
}

static int compare_displays(const void *a, const void *b) {
    return compare_name(display_name(*(struct display *const *)a), b);
}

static void index_names(void) {
    memcpy(fleet.by_name, fleet.displays, sizeof fleet.by_name);
    qsort(fleet.by_name, fleet.count, sizeof(struct display *), compare_displays);
}

static void share_light(struct display *source, double percent) {
    for (size_t i = 0; i < fleet.count; i++) {
        struct display *display = fleet.displays[i];
        const char *followed = display_config(display)->light_source;
        if (followed ? strcmp(followed, display_name(source)) == 0 : display == source)
            display_note_light(display, percent);
    }
}

static const struct display_config *find_section(const struct config *config, const char *name) {
    for (size_t i = 0; i < config->display_count; i++)
        if (strcmp(config->displays[i]->name, name) == 0)
            return config->displays[i];
    return NULL;
}

static void remove_at(size_t index, bool returning) {
    struct display *display = fleet.displays[index];
    events_emit(&(struct event){.kind = EVENT_REMOVED, .display = display, .returning = returning});
    fleet.count--;
    memmove(&fleet.displays[index], &fleet.displays[index + 1],
            (fleet.count - index) * sizeof(struct display *));
    index_names();
    display_free(display);
}

static bool is_outdated(const struct display *display, const struct config *config) {
    const struct display_config *section = find_section(config, display_name(display));
    return !section || section->fingerprint != display_config(display)->fingerprint;
}

static void remove_outdated(const struct config *config) {
    for (size_t i = fleet.count; i-- > 0;)
        if (is_outdated(fleet.displays[i], config))
            remove_at(i, find_section(config, display_name(fleet.displays[i])) != NULL);
}

static const struct display *find_neighbour(const struct display_config *section) {
    for (size_t i = 0; i < fleet.count; i++)
        if (display_configs_share_bus(display_config(fleet.displays[i]), section))
            return fleet.displays[i];
    return NULL;
}

static void add(struct display_config *section) {
    struct display *display = display_new(section, find_neighbour(section), share_light);
    fleet.displays[fleet.count++] = display;
    index_names();
    display_introduce(display);
}

void fleet_configure(const struct config *config) {
    remove_outdated(config);
    if (user_locale_set(config->locale))
        for (size_t i = 0; i < fleet.count; i++)
            display_locale_changed(fleet.displays[i]);
    for (size_t i = 0; i < config->display_count; i++)
        if (!fleet_find(config->displays[i]->name))
            link_prepare(config->displays[i]);
    for (size_t i = 0; i < config->display_count; i++)
        if (!fleet_find(config->displays[i]->name))
            add(config->displays[i]);
    for (size_t i = 0; i < config->display_count; i++)
        fleet.displays[i] = fleet_find(config->displays[i]->name);
}

bool fleet_hush(const struct config *next) {
    bool silent = true;
    for (size_t i = 0; i < fleet.count; i++)
        if (is_outdated(fleet.displays[i], next) && !display_hush(fleet.displays[i]))
            silent = false;
    return silent;
}

void fleet_unhush(void) {
    for (size_t i = 0; i < fleet.count; i++)
        display_unhush(fleet.displays[i]);
}

void fleet_wind_down(void) {
    for (size_t i = 0; i < fleet.count; i++)
        display_wind_down(fleet.displays[i]);
}

bool fleet_is_idle(void) {
    for (size_t i = 0; i < fleet.count; i++)
        if (!display_is_idle(fleet.displays[i]))
            return false;
    return true;
}

void fleet_free(void) {
    size_t count = fleet.count;
    fleet.count = 0;
    for (size_t i = 0; i < count; i++)
        display_free(fleet.displays[i]);
    memset(&fleet, 0, sizeof fleet);
}

size_t fleet_count(void) {
    return fleet.count;
}

struct display *fleet_at(size_t index) {
    return fleet.displays[index];
}

struct display *fleet_find(const char *name) {
    struct display **slot =
        bsearch(name, fleet.by_name, fleet.count, sizeof(struct display *), compare_name);
    return slot ? *slot : NULL;
}

void fleet_clock_changed(void) {
    for (size_t i = 0; i < fleet.count; i++)
        display_clock_changed(fleet.displays[i]);
}
