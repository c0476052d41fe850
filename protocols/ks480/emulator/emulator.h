/* A KS480, as its manual describes it. */
#pragma once

#include "protocols/core/emulation/emulator.h"

extern const struct emulator_model ks480_emulator;
