/* All displays of the daemon. */
#pragma once

#include "daemon/display/display.h"

/*
 * Makes the displays those of `config`. One whose section is unchanged is not disturbed; one whose
 * section changed is removed and added again.
 */
void fleet_configure(const struct config *config);

/* Starts nothing new, but silences buzzers and finishes what is on its way. */
void fleet_wind_down(void);
bool fleet_is_idle(void);
/* Every command that still waits gets its result. There is no EVENT_REMOVED. */
void fleet_free(void);

/* In the order of the config. */
size_t fleet_count(void);
struct display *fleet_at(size_t index);
/* By exact name; NULL if there is none. */
struct display *fleet_find(const char *name);

/* The wall clock was set: clocks and nights need another look. */
void fleet_clock_changed(void);
