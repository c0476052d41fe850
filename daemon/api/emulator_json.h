/* Looking at an emulated device and poking it, in JSON. */
#pragma once

#include "daemon/api/json_reader.h"
#include "daemon/api/json_writer.h"
#include "protocols/core/emulation/emulator.h"

/*
 * Adds members: glass (a string for each line), patterns (an array for each line), brightness,
 * leds, outputs, symbols (the names that are on), powered, lost_bytes, first_loss, stores, details.
 */
void emulator_put_json(struct buffer *out, const struct emulator *emulator);

/*
 * {"key": NAME} presses a key for a moment; with "pressed" it holds it or lets it go.
 * {"sensor": NAME, "value": N} sets a sensor. {"power": true, false or "cycle"}.
 */
bool emulator_poke(struct emulator *emulator, const cJSON *poke, struct problem *problem);
