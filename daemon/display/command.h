/* A typed command for one display, and its result. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/content/content.h"
#include "daemon/display/color.h"

/* That wait for one display. */
enum { MAX_ACTIONS = 64 };

enum setting_bit {
    SETTING_BRIGHTNESS = 1 << 0,
    SETTING_POWER = 1 << 1,
    SETTING_BACKLIGHT = 1 << 2,
    SETTING_CONTRAST = 1 << 3,
    SETTING_COLOR = 1 << 4,
};

/* Settings as users give them: before automatic brightness, night and power are worked in. */
struct preferences {
    unsigned given;     /* setting bits */
    int brightness;     /* percent, or BRIGHTNESS_AUTO */
    int lit_brightness; /* the last that was not 0; only of those that are kept */
    bool power, backlight;
    int contrast; /* percent, or -1 while it is the device's own */
    int color;    /* or COLOR_OWN */
    struct switches switches[SWITCH_GROUPS];
};

/* What holds until a command says otherwise. */
struct preferences preferences_from_config(const struct display_config *config);
/* Takes over what `change` gives and names. */
void preferences_merge(struct preferences *kept, const struct preferences *change);

enum test_wish { TEST_UNCHANGED, TEST_START, TEST_STOP };

struct command {
    struct content_change content;
    struct preferences settings;
    struct warnings warnings; /* from reading it */
    bool skipped;             /* its actions were dropped, and its result is to say so */

    /* The actions that need the device, in the order in which they run. */
    struct beep beep; /* frequency 0 for none */
    bool read;
    unsigned sensor;
    enum test_wish test;
    const struct native *native; /* or NULL */
    struct value *arguments;
};

void command_clear(struct command *command);
void command_drop_actions(struct command *command);
size_t command_action_count(const struct command *command);
/* Whether `command_drop_actions` would drop anything. */
static inline bool command_has_actions(const struct command *command) {
    return command_action_count(command) > 0 || command->content.show || command->content.dismiss ||
           command->content.notify.given;
}
bool command_has_content(const struct command *command);
bool command_has_settings(const struct command *command);

enum status {
    STATUS_DONE,
    STATUS_SUPERSEDED,
    STATUS_PENDING,
    STATUS_SKIPPED,
    STATUS_ERROR,
    STATUS_COUNT
};

/* "done", "superseded", ... */
extern const char *const status_names[STATUS_COUNT];

/* Valid only during the callback. */
struct result {
    enum status status;
    const struct problem *problem;   /* with STATUS_ERROR */
    const struct fields *data;       /* or NULL */
    const struct warnings *warnings; /* or NULL */
};

typedef void result_fn(void *context, const struct result *result);
