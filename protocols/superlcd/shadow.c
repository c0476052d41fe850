/* What the module has confirmed. */
#include <string.h>

#include "protocols/superlcd/adapter.h"

void superlcd_shadow_forget(struct superlcd_shadow *shadow) {
    *shadow = (struct superlcd_shadow){.backlight = SUPERLCD_UNKNOWN,
                                       .inputs = SUPERLCD_UNKNOWN,
                                       .levels = SUPERLCD_UNKNOWN,
                                       .peak_meter = SUPERLCD_UNKNOWN};
}

static void drawing_note(struct superlcd *adapter) {
    struct superlcd_shadow *shadow = &adapter->shadow;
    const struct superlcd_packet *command = &adapter->command;

    if (adapter->writes_text) {
        memcpy(shadow->text, adapter->text, sizeof shadow->text);
    } else if (command->code <= SUPERLCD_MIXED_MODE2) {
        shadow->mode = *command;
        shadow->mode_known = true;
        memset(shadow->text, 0, sizeof shadow->text); /* it may have been cleared, or not */
    } else if (command->code == SUPERLCD_BACKLIGHT) {
        shadow->backlight = command->data[0];
    } else if (command->code == SUPERLCD_SET_DIG_VALUE) {
        shadow->levels = command->data[0];
    } else if (command->code == SUPERLCD_SET_DIG_DIRECTION) {
        shadow->inputs = command->data[0];
        shadow->levels = SUPERLCD_UNKNOWN; /* those given to inputs may have been ignored */
    }
}

void superlcd_shadow_update(struct superlcd *adapter, const struct job *job) {
    const struct superlcd_packet *command = &adapter->command;
    if (job->kind != JOB_NATIVE)
        drawing_note(adapter);
    else if (job->native->flags & NATIVE_SETS)
        adapter->shadow.overridden = true;

    if (command->code == SUPERLCD_SET_DIG_VALUE)
        adapter->last_levels = command->data[0];
    else if (command->code == SUPERLCD_SET_PEAK)
        adapter->peak_meter = adapter->shadow.peak_meter = command->data[0];
    else if (command->code == SUPERLCD_STORE_PEAK)
        adapter->peak_meter = SUPERLCD_UNKNOWN; /* the newer wish for the next power-up */
}
