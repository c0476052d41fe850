/* An HD44780 behind a PCF8574. */
#pragma once

#include "protocols/core/emulation/emulator.h"

extern const struct emulator_model hd44780_emulator;
