/* Turns what a device says of its keys into press, hold and release events. */
#pragma once

#include "daemon/base/timer.h"
#include "daemon/display/events.h"

struct keypad {
    struct display *display;
    uint32_t down;
    usec_t hold_at[MAX_KEYS]; /* NEVER for none */
    struct timer timer;
};

void keypad_init(struct keypad *keypad, struct display *display);
void keypad_note(struct keypad *keypad, struct key_report report);

/* For when the device cannot be heard, so that nobody knows whether a key is still down. */
void keypad_cancel_holds(struct keypad *keypad);
