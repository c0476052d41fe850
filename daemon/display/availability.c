#include "daemon/display/availability.h"

#include <stdlib.h>
#include <string.h>

/* A fault is news again once the display has been well for this long, not each time it flaps. */
#define STEADY_TIME (60 * SECOND)

void availability_init(struct availability *availability, const char *name,
                       struct announcer *announcer, struct statistics *statistics) {
    *availability = (struct availability){
        .name = name,
        .announcer = announcer,
        .statistics = statistics,
        .error = must_copy_text("connecting"),
    };
}

void availability_clear(struct availability *availability) {
    free(availability->error);
}

static void set_state(struct availability *availability, enum availability_state state) {
    availability->state = state;
    announcer_emit(availability->announcer, EVENT_AVAILABILITY);
    announcer_plan_state(availability->announcer, 0);
}

void availability_go_online(struct availability *availability) {
    bool again = availability->online_at != 0;
    availability->statistics->reconnects += again;
    log_once(&availability->faults, LOG_INFO, availability->name,
             again ? "online again" : "online");
    availability->online_at = clock_now();
    free(availability->error);
    availability->error = NULL;
    set_state(availability, AVAILABILITY_ONLINE);
}

static void note_reason(struct availability *availability, const char *reason) {
    if (availability->error && strcmp(availability->error, reason) == 0)
        return;
    if (availability_is_online(availability) && clock_now() > availability->online_at + STEADY_TIME)
        log_forget(&availability->faults);
    log_once(&availability->faults, LOG_WARNING, availability->name, "offline: %s", reason);
    free(availability->error);
    availability->error = must_copy_text(reason);
    announcer_revise(availability->announcer);
    announcer_plan_state(availability->announcer, 0);
}

bool availability_go_offline(struct availability *availability, const char *reason) {
    note_reason(availability, reason);
    if (availability_is_offline(availability))
        return false;
    set_state(availability, AVAILABILITY_OFFLINE);
    return true;
}
