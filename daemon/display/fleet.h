/* All displays of the daemon. */
#pragma once

#include "daemon/display/display.h"

/*
 * Makes the displays those of `config`. One whose section is unchanged is not disturbed; one whose
 * section changed is removed and added again.
 */
void fleet_configure(const struct config *config);

/*
 * Before `fleet_configure`: turns off the buzzers of the displays that `next` would remove, and
 * holds their actions until `fleet_unhush`. Call it after each turn of the loop, until it is true.
 */
bool fleet_hush(const struct config *next);
void fleet_unhush(void);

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
