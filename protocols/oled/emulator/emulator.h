/* OLED modules. The two differ only in the chip that they have unless a quirk names another. */
#pragma once

#include "protocols/core/emulation/emulator.h"

extern const struct emulator_model ssd1306_emulator, sh1106_emulator;
