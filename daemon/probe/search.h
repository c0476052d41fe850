/* Tries all that could be on a port, the likeliest first. */
#pragma once

#include <stdio.h>

#include "daemon/probe/trial.h"

/*
 * Returns a config section for each display that answered, for the caller to free; or NULL, and a
 * problem that says what to do. Writes a line to `progress` at each step.
 */
char *search_port(const char *port, turn_fn *turn, FILE *progress, struct problem *problem);
