/* The config keys. The adapter and the emulator both go by them. */
#pragma once

#include "protocols/core/protocol.h"

enum its_option {
    OPTION_LINES,
    OPTION_SEGMENT_ORDER = OPTION_LINES + MAX_LINES,
    OPTION_NUMBER_FORMAT,
    OPTION_POWER_LED,
    OPTION_STRING_MARGIN,
    OPTION_REFRESH,
};

extern const struct param its_options[];
