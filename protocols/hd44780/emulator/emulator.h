/* An HD44780 behind a port expander. */
#pragma once

#include "protocols/core/emulation/emulator.h"

extern const struct emulator_model hd44780_emulator;
