#include "daemon/display/dimmer.h"

#include <math.h>
#include <time.h>

#define SMOOTHING (10.0 * SECOND)
#define HYSTERESIS 5.0 /* percent of brightness */
#define FULL_DARK 0.5  /* percent of light: what reads as 0 */
#define WEAR_INTERVAL (SECOND * 30 * 60)

enum {
    PROOF_OF_A_SENSOR = 2, /* readings with some light: one could be noise */
    DAY = 24 * 60 * 60,
    /* Local time jumps, for daylight saving, only at a full quarter of an hour. */
    QUARTER_HOUR = 15 * 60,
};

static unsigned seconds_until(unsigned minute_of_day, unsigned second_of_day) {
    return (minute_of_day * 60 + DAY - second_of_day - 1) % DAY + 1;
}

void dimmer_check_night(struct dimmer *dimmer) {
    const struct night *night = &dimmer->config->night;
    if (!night->enabled)
        return;
    int64_t wall = clock_moment().wall;
    time_t seconds = (time_t)(wall / (int64_t)SECOND);
    struct tm local;
    tzset();
    localtime_r(&seconds, &local);

    unsigned second = (local.tm_hour * 60 + local.tm_min) * 60 + local.tm_sec;
    unsigned to_start = seconds_until(night->start, second),
             to_end = seconds_until(night->end, second);
    unsigned wait = MIN(MIN(to_start, to_end), QUARTER_HOUR - second % QUARTER_HOUR);
    timer_after(&dimmer->night_timer, wait * SECOND - (usec_t)wall % SECOND);
    if (dimmer->is_night != (to_end < to_start)) {
        dimmer->is_night = !dimmer->is_night;
        dimmer->changed(dimmer->context);
    }
}

static void on_night_timer(void *dimmer) {
    dimmer_check_night(dimmer);
}

void dimmer_init(struct dimmer *dimmer, const struct display_config *config, bool wears,
                 callback_fn *changed, void *context) {
    *dimmer = (struct dimmer){.config = config,
                              .wears = wears,
                              .changed = changed,
                              .context = context,
                              .level = config->brightness_max};
    timer_init(&dimmer->night_timer, on_night_timer, dimmer);
    dimmer_check_night(dimmer);
}

void dimmer_clear(struct dimmer *dimmer) {
    timer_stop(&dimmer->night_timer);
}

/* A small step is taken only to reach an end of the range, from which only a large one leads. */
static bool is_worth_a_change(const struct dimmer *dimmer, double target) {
    unsigned level = (unsigned)lround(target);
    if (level == dimmer->level || (dimmer->wears && clock_now() < dimmer->level_at + WEAR_INTERVAL))
        return false;
    return fabs(target - dimmer->level) >= HYSTERESIS || level == dimmer->config->brightness_min ||
           level == dimmer->config->brightness_max;
}

static void follow_light(struct dimmer *dimmer, double percent) {
    const struct display_config *config = dimmer->config;
    usec_t now = clock_now();
    bool first = dimmer->light_at == 0;
    double elapsed = (double)(now - dimmer->light_at);
    dimmer->light += (percent - dimmer->light) * (first ? 1 : elapsed / (elapsed + SMOOTHING));
    dimmer->light_at = now;

    double target = config->brightness_min +
                    (config->brightness_max - config->brightness_min) * dimmer->light / 100;
    if (!first && !is_worth_a_change(dimmer, target))
        return;
    dimmer->level = (unsigned)lround(target);
    dimmer->level_at = now;
    dimmer->changed(dimmer->context);
}

static void forget_light(struct dimmer *dimmer) {
    dimmer->lit_readings = 0;
    dimmer->light_at = 0;
    dimmer->level = dimmer->config->brightness_max;
    dimmer->changed(dimmer->context);
}

/* A board without its sensor reads full dark, so that counts only once it has seen light. */
void dimmer_note_light(struct dimmer *dimmer, const struct preferences *preferences,
                       double percent) {
    bool in_doubt = percent < FULL_DARK && dimmer->lit_readings < PROOF_OF_A_SENSOR;
    if (in_doubt && preferences->brightness == BRIGHTNESS_AUTO)
        log_once(&dimmer->doubts, LOG_WARNING, dimmer->config->name,
                 "the light reads full dark, as it does with no sensor fitted, so brightness auto "
                 "stays at brightness_max until it reads some light");
    if (in_doubt || isnan(percent)) {
        forget_light(dimmer);
        return;
    }
    dimmer->lit_readings = MIN(dimmer->lit_readings + 1, PROOF_OF_A_SENSOR);
    follow_light(dimmer, percent);
}

static unsigned brightness(const struct dimmer *dimmer, const struct preferences *preferences) {
    if (!preferences->power || !preferences->backlight || preferences->color == COLOR_BLACK)
        return 0;
    unsigned level = preferences->brightness == BRIGHTNESS_AUTO ? dimmer->level
                                                                : (unsigned)preferences->brightness;
    return dimmer->is_night ? MIN(level, dimmer->config->night.brightness) : level;
}

struct settings dimmer_settings(const struct dimmer *dimmer,
                                const struct preferences *preferences) {
    const struct display_config *config = dimmer->config;
    struct settings settings = {
        .power = preferences->power,
        .brightness = brightness(dimmer, preferences),
        .brightness_given = preferences->given & (SETTING_BRIGHTNESS | SETTING_BACKLIGHT) ||
                            config->brightness != BRIGHTNESS_UNSET || config->night.enabled,
        .contrast = MAX(preferences->contrast, 0),
        .contrast_given = preferences->contrast >= 0,
    };
    for (int group = 0; group < SWITCH_GROUPS; group++)
        settings.switches[group] = preferences->switches[group];
    return settings;
}
