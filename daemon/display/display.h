/* One display, as the layers above see it. */
#pragma once

#include "daemon/display/reading.h"
#include "daemon/display/statistics.h"
#include "daemon/port/traffic.h"
#include "protocols/core/emulation/emulator.h"

struct display;

/*
 * Checks the command and applies all of it, or nothing. Clears `command`. Calls `done` exactly
 * once, perhaps before it returns; `done` must not submit another.
 */
void display_submit(struct display *display, struct command *command, result_fn *done,
                    void *context);
/* Counts a command that was refused before it could be submitted. */
void display_count_error(struct display *display);

const char *display_name(const struct display *display);
const struct display_config *display_config(const struct display *display);
const struct device *display_device(const struct display *display);
const struct capabilities *display_capabilities(const struct display *display);
const struct content *display_content(const struct display *display);

bool display_is_online(const struct display *display);
/* Why it is offline and what to do; NULL while it is online. */
const char *display_error(const struct display *display);

/* What the device has confirmed. Blank and dark while nothing is. */
const struct frame *display_shown(const struct display *display);
const struct settings *display_shown_settings(const struct display *display);

/* In force. `given` and `named` mark what commands have set; the rest is from the config. */
const struct preferences *display_preferences(const struct display *display);
/* What the device is being given now. */
struct settings display_wanted_settings(const struct display *display);
/* Whether `sleep_after` has made it dark. */
bool display_is_asleep(const struct display *display);
/* Whether it has a light sensor to follow. */
bool display_can_dim_itself(const struct display *display);

const struct reading *display_reading(const struct display *display, unsigned sensor);
bool display_polls_sensor(const struct display *display, unsigned sensor);

const struct statistics *display_statistics(const struct display *display);
const struct traffic *display_traffic(const struct display *display);
size_t display_queue_depth(const struct display *display);

/* Grows whenever anything above changes, the counts and the queue aside. */
uint64_t display_revision(const struct display *display);

struct link *display_link(const struct display *display);
/* Whether a job is on that link, its own or a neighbour's. */
bool display_link_is_busy(const struct display *display);

/*
 * NULL on real hardware. Its cable is brought up to the present, and whatever the caller then does
 * to it takes effect when the caller has returned to the loop.
 */
struct emulator *display_emulator(struct display *display);

/* The rest is for the fleet alone. */

/* Is given each reading of a light sensor. */
typedef void light_fn(struct display *source, double percent);

/* `neighbour`, if there is one, is on the same bus. */
struct display *display_new(struct display_config *config, const struct display *neighbour,
                            light_fn *share_light);
/* Emits EVENT_ADDED, once the fleet can find it. */
void display_introduce(struct display *display);
void display_free(struct display *display);

/* A reading of the light sensor that it follows. */
void display_note_light(struct display *display, double percent);
void display_clock_changed(struct display *display);
void display_locale_changed(struct display *display);
void display_wind_down(struct display *display);
bool display_hush(struct display *display);
void display_unhush(struct display *display);
bool display_is_idle(const struct display *display);
