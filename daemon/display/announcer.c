#include "daemon/display/announcer.h"

/* A little over a fifth of a second, so that no second ever holds six. */
#define STATE_SPACING (210 * MSEC)
/* States that have to wait fall due in steps of this, so that many displays share a wake-up. */
#define STATE_STEP (10 * MSEC)

void announcer_pass(const struct announcer *announcer, struct event event) {
    event.display = announcer->display;
    events_emit(&event);
}

void announcer_emit(struct announcer *announcer, enum event_kind kind) {
    announcer_revise(announcer);
    announcer_pass(announcer, (struct event){.kind = kind});
}

static void on_state_timer(void *context) {
    struct announcer *announcer = context;
    announcer->state_at = clock_now() / STATE_STEP * STATE_STEP;
    announcer_pass(announcer, (struct event){.kind = EVENT_STATE});
}

void announcer_plan_state(struct announcer *announcer, usec_t delay) {
    usec_t now = clock_now();
    timer_no_later_than(&announcer->state_timer,
                        MAX(now + delay, announcer->state_at + STATE_SPACING));
}

void announcer_init(struct announcer *announcer, struct display *display) {
    *announcer = (struct announcer){.display = display};
    timer_init(&announcer->state_timer, on_state_timer, announcer);
}

void announcer_clear(struct announcer *announcer) {
    timer_stop(&announcer->state_timer);
}
