/* Turns what a device says of its keys into presses, holds and releases. */
#pragma once

#include "daemon/base/timer.h"
#include "daemon/display/events.h"
#include "protocols/core/protocol.h"

typedef void key_fn(void *context, unsigned key, enum key_action action);

struct keypad {
    const struct capabilities *capabilities;
    usec_t hold_time;
    key_fn *keyed;
    void *context;

    uint32_t down;
    usec_t hold_at[MAX_KEYS]; /* NEVER for none */
    struct timer timer;
};

void keypad_init(struct keypad *keypad, const struct capabilities *capabilities, usec_t hold_time,
                 key_fn *keyed, void *context);
void keypad_note(struct keypad *keypad, struct key_report report);

/* For when the device cannot be heard, so that nobody knows whether a key is still down. */
void keypad_cancel_holds(struct keypad *keypad);
