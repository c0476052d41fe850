/* A world of two displays: one under test, and a twin with none of its faults or quirks. */
#pragma once

#include "tests/support/world.h"

#define TESTED "tested"
#define TWIN "twin"

/* Both get the config lines of `hardware`, which may name the port, and the tested one `more`. */
void twins_start(const struct protocol *protocol, const char *hardware, const char *more);
/* Those of the tested display. */
const struct capabilities *twins_capabilities(void);

void twins_post(const char *command);
void twins_do(const char *command);

/* Runs until both are in step and look alike, or fails. `after` names the cause, for the message.
 */
void twins_await_match(usec_t limit, const char *after);
/* Damage that a protocol cannot notice is healed by its next repaint. */
usec_t twins_healing_limit(void);
