/* One emulated display with the whole stack above it, and what must hold whatever it is sent. */
#pragma once

#include "daemon/api/api.h"
#include "tests/fuzz/variant.h"
#include "tests/support/virtual_clock.h"

/* Takes the config. No time passes. */
struct display *subject_start(struct config *config);
/* Each command must have got its one result by the end of this. */
void subject_stop(void);

/* Its result must be JSON. If it is refused at once, it must have changed nothing. */
void subject_submit(const struct request *request);

/* Each lets time pass until it is so, and fails if that takes longer than anything should. */
void subject_await_results(void);
void subject_await_online(void);
/* Until no job is running: a job that never ends fails here. */
void subject_await_quiet_wire(void);

/* All that the front ends say about it must be JSON. */
void subject_check_reports(void);
/* Once it is idle, the glass must show what the daemon says, and no byte may have been lost. */
void subject_check_glass(void);

/* Whether a native command has reached the wire: it may leave the device in any state. */
bool subject_ran_native(void);
