#pragma once

#include "protocols/emulator.h"

extern const struct emulator_model crystalfontz_emulator;
