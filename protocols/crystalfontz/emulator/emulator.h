/* A CFA533, 631, 633 or 635. */
#pragma once

#include "protocols/core/emulation/emulator.h"

extern const struct emulator_model crystalfontz_emulator;
