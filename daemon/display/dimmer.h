/* Works out the settings for a device from its user's preferences, the light and the hour. */
#pragma once

#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/display/command.h"

struct dimmer {
    const struct display_config *config;
    bool wears; /* each change writes the device's non-volatile memory */
    callback_fn *changed;
    void *context;

    double light;          /* smoothed */
    usec_t light_at;       /* 0 before the first reading */
    unsigned lit_readings; /* in a row, until they are proof of a sensor */
    struct log_memory doubts;
    unsigned level; /* of `auto` */
    usec_t level_at;

    bool is_night;
    struct timer night_timer;
};

/* `changed` is called when the settings may have changed by themselves. */
void dimmer_init(struct dimmer *dimmer, const struct display_config *config, bool wears,
                 callback_fn *changed, void *context);
void dimmer_clear(struct dimmer *dimmer);

/* NAN withdraws the readings so far. Without any that count, `auto` is at its highest. */
void dimmer_note_light(struct dimmer *dimmer, const struct preferences *preferences,
                       double percent);
/* Also for when the wall clock was set. */
void dimmer_check_night(struct dimmer *dimmer);

struct settings dimmer_settings(const struct dimmer *dimmer, const struct preferences *preferences);
