/* The colour that a device is given: the nearest that it has, and no faster than it can bear. */
#pragma once

#include "daemon/base/timer.h"
#include "daemon/display/color.h"
#include "daemon/display/wear.h"
#include "protocols/core/capabilities.h"

struct tint {
    const struct capabilities *capabilities;
    int color; /* or COLOR_OWN */
    struct wear wear;
    struct timer timer;
};

/* `due` is called when a colour that was held back may go. */
void tint_init(struct tint *tint, const struct capabilities *capabilities, callback_fn *due,
               void *context);
void tint_clear(struct tint *tint);

/* For each frame, so that only the colours that are sent count. A dark device is sent none. */
void tint_follow(struct tint *tint, int wanted, bool lit);
bool tint_is_held_back(const struct tint *tint);
