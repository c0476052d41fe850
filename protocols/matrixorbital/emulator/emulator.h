/* A Matrix Orbital module, or the Adafruit backpack. */
#pragma once

#include "protocols/core/emulation/emulator.h"

extern const struct emulator_model matrixorbital_emulator;
