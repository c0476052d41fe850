/* A DCA2X16 and an MCA2X16, as their manuals describe them. */
#pragma once

#include "protocols/core/emulation/emulator.h"

extern const struct emulator_model its_dca_emulator, its_mca_emulator;
