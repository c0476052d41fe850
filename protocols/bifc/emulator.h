/* A BIFC, as its manual describes it. */
#pragma once

#include "protocols/emulator.h"

extern const struct emulator_model bifc_emulator;
