/* One display's readings, and when to poll for them and for signs of life. */
#pragma once

#include "daemon/base/log.h"
#include "daemon/display/announcer.h"
#include "daemon/display/reading.h"
#include "daemon/port/port.h"

struct sensors {
    const struct capabilities *capabilities;
    const struct display_config *config;
    struct announcer *announcer;

    struct reading readings[MAX_SENSORS];
    usec_t due[MAX_SENSORS];
    usec_t check_due;
    struct log_memory refusals;
};

/* Every poll is due at once. */
void sensors_init(struct sensors *sensors, const struct capabilities *capabilities,
                  const struct display_config *config, struct announcer *announcer);
void sensors_clear(struct sensors *sensors);

bool sensors_is_polled(const struct sensors *sensors, unsigned sensor);
struct poll_time sensors_poll_time(const struct sensors *sensors);
/* The poll that is due, which then waits for its next time whatever comes of it. */
void sensors_next_poll(struct sensors *sensors, struct job *job);

/* A check was made. */
void sensors_postpone_check(struct sensors *sensors);

/* False if it was neither `asked` for nor is polled. One that was asked for knows no dead band. */
bool sensors_note(struct sensors *sensors, unsigned sensor, double value, bool asked);
void sensors_note_refusal(struct sensors *sensors, unsigned sensor, const char *reason);
/* Every reading so far may be wrong, and becomes an error. */
void sensors_withdraw(struct sensors *sensors, const char *reason);
