/* A chain of MAX7219s, as long as the config says. */
#pragma once

#include "protocols/core/emulation/emulator.h"

extern const struct emulator_model max7219_emulator;
