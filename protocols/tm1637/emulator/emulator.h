/* A TM1637 on the board that the config describes, from its bytes on. */
#pragma once

#include "protocols/core/emulation/emulator.h"

extern const struct emulator_model tm1637_emulator;
