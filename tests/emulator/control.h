/*
 * Requests to the emulators: {"do": VERB, "display": NAME, ...}. The answer is an object, with
 * `error` if the request was refused. What concerns the wire concerns the display's whole port.
 *
 *   look            the members of `emulator_put_json`, and dots_changed_at
 *   poke            does the other members, as `emulator_poke` takes them
 *   unplug, replug  the port vanishes and returns
 *   fault           direction (to_device, to_host), kind (none, drop, corrupt), skip, mask;
 *                   answers whether it `replaced` one that had not struck yet
 *   noise           direction, bytes (hex)
 *   clock           hertz, at which the board runs its I2C bus
 *   wire            to_device, to_host (hex), largest_backlog, misframed, line_fault; all since
 *                   the last request with `clear`
 *   changes         `changes` of the glass since the last such request: time (CLOCK_MONOTONIC, in
 *                   seconds), glass, brightness. The first request starts the recording.
 *   pictures        the same for `pictures`: time, and a look whenever the wire has come to rest
 */
#pragma once

#include "tests/emulator/emulated_port.h"

void control_answer(const struct list *ports, const char *request, struct buffer *out);
