#pragma once

#include "protocols/emulator.h"

extern const struct emulator_model its_dca_emulator, its_mca_emulator;
