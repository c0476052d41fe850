#pragma once

#include "protocols/core/protocol.h"

enum max7219_option {
    OPTION_LINES,
    OPTION_MODULE = OPTION_LINES + MAX_LINES,
    OPTION_ROTATION,
    OPTION_REVERSE_CHAIN,
    OPTION_REFRESH,
};

enum max7219_module { MODULE_FC16, MODULE_PAROLA, MODULE_ICSTATION, MODULE_GENERIC };

extern const struct param max7219_options[];
