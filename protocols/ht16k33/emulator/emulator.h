/* An HT16K33 on one of Adafruit's LED backpacks. */
#pragma once

#include "protocols/core/emulation/emulator.h"

extern const struct emulator_model ht16k33_emulator;
