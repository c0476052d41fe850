#include "daemon/display/command.h"

const char *const status_names[STATUS_COUNT] = {"done", "superseded", "pending", "skipped",
                                                "error"};

void command_drop_actions(struct command *command) {
    struct content_change actions = command->content;
    actions.screen = (struct screen_change){0};
    content_change_clear(&actions);
    if (command->native)
        values_free(command->native->arguments, command->arguments);
    *command = (struct command){.content.screen = command->content.screen,
                                .settings = command->settings,
                                .warnings = command->warnings};
}

void command_clear(struct command *command) {
    command_drop_actions(command);
    content_change_clear(&command->content);
    warnings_clear(&command->warnings);
    *command = (struct command){0};
}

size_t command_action_count(const struct command *command) {
    return (command->beep.frequency > 0) + command->read + (command->native != NULL) +
           (command->test != TEST_UNCHANGED);
}

bool command_has_content(const struct command *command) {
    return command->content.screen.name || command->content.show || command->content.dismiss ||
           command->content.notify.given;
}

bool command_has_settings(const struct command *command) {
    for (int group = 0; group < SWITCH_GROUPS; group++)
        if (command->settings.switches[group].named)
            return true;
    return command->settings.given != 0;
}

struct preferences preferences_from_config(const struct display_config *config) {
    int brightness = config->brightness == BRIGHTNESS_UNSET ? 100 : config->brightness;
    return (struct preferences){
        .brightness = brightness,
        .lit_brightness = brightness ? brightness : 100,
        .power = true,
        .backlight = true,
        .contrast = config->contrast,
        .color = COLOR_OWN,
    };
}

void preferences_merge(struct preferences *kept, const struct preferences *change) {
    kept->given |= change->given;
    if (change->given & SETTING_BRIGHTNESS)
        kept->brightness = change->brightness;
    if (kept->brightness != 0)
        kept->lit_brightness = kept->brightness;
    if (change->given & SETTING_POWER)
        kept->power = change->power;
    if (change->given & SETTING_BACKLIGHT)
        kept->backlight = change->backlight;
    if (change->given & SETTING_CONTRAST)
        kept->contrast = change->contrast;
    if (change->given & SETTING_COLOR)
        kept->color = change->color;
    for (int group = 0; group < SWITCH_GROUPS; group++) {
        struct switches *switches = &kept->switches[group];
        uint64_t named = change->switches[group].named;
        switches->on = (switches->on & ~named) | (change->switches[group].on & named);
        switches->let_go = (switches->let_go & ~named) | change->switches[group].let_go;
        switches->blinking = (switches->blinking & ~named) | change->switches[group].blinking;
        switches->named |= named;
    }
}
