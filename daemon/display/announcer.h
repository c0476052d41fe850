/* Emits one display's events, counts its revisions, and limits the rate of EVENT_STATE. */
#pragma once

#include "daemon/base/timer.h"
#include "daemon/display/events.h"

struct announcer {
    struct display *display; /* only to name it in events */
    uint64_t revision;
    struct timer state_timer;
    usec_t state_at; /* of the last EVENT_STATE */
};

void announcer_init(struct announcer *announcer, struct display *display);
void announcer_clear(struct announcer *announcer);

/* Something has changed that can be read of the display. */
static inline void announcer_revise(struct announcer *announcer) {
    announcer->revision++;
}

/* Revises, and emits the event that says what has changed. */
void announcer_emit(struct announcer *announcer, enum event_kind kind);
/* Emits `event` in the display's name, with no revision. */
void announcer_pass(const struct announcer *announcer, struct event event);
/* An EVENT_STATE is to follow, after `delay` or as soon as the rate allows. */
void announcer_plan_state(struct announcer *announcer, usec_t delay);
