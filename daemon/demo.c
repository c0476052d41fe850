#include "daemon/demo.h"

#include <assert.h>
#include <string.h>

#include "daemon/api/api.h"
#include "daemon/base/timer.h"
#include "daemon/display/fleet.h"
#include "protocols/registry.h"

#define PRESS_INTERVAL (10 * SECOND)

static struct timer press_timer;

static bool is_taken(const struct display *display, const struct config *config) {
    for (size_t i = 0; i < config->feed_count; i++)
        if (!config->feeds[i].notify &&
            feed_config_has_display(&config->feeds[i], display_name(display)))
            return true;
    return content_screen_count(display_content(display)) > 0;
}

static void fill(struct display *display, const struct protocol *protocol) {
    const char *payload = protocol->demo ? protocol->demo : protocol->name;
    const struct request request = {.payload = payload, .length = strlen(payload)};
    api_submit(display, &request, NULL, NULL);
}

static void press(struct display *display, const char *name) {
    struct emulator *emulator = display_emulator(display);
    int key = capabilities_find_key(&emulator->capabilities, name);
    assert(key >= 0);
    emulator_tap_key(emulator, key);
}

static void press_keys(void *unused) {
    (void)unused;
    for (const struct protocol *const *protocol = protocols; *protocol; protocol++)
        if ((*protocol)->demo_key)
            press(fleet_find((*protocol)->name), (*protocol)->demo_key);
    timer_after(&press_timer, PRESS_INTERVAL);
}

void demo_start(const struct config *config) {
    for (const struct protocol *const *protocol = protocols; *protocol; protocol++) {
        struct display *display = fleet_find((*protocol)->name);
        if (!is_taken(display, config))
            fill(display, *protocol);
    }
    timer_init(&press_timer, press_keys, NULL);
    timer_after(&press_timer, PRESS_INTERVAL);
}

void demo_stop(void) {
    timer_stop(&press_timer);
}
