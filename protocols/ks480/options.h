/* The config keys. The adapter and the emulator both go by them. */
#pragma once

#include "protocols/core/protocol.h"

enum ks480_option {
    OPTION_LINES,
    OPTION_POINTS = OPTION_LINES + MAX_LINES,
    OPTION_SYMBOLS,
    OPTION_DATE_OBJECT,
    OPTION_TIME_OBJECT,
    OPTION_GLASS,
    OPTION_SEGMENT_TABLE,
    OPTION_OBJECT_TABLE,
    OPTION_DUTY,
    OPTION_BIAS,
    OPTION_OBJECTS,
    OPTION_SEGMENT_ORDER,
    OPTION_BUZZER,
    OPTION_EVENT_GPIO,
    OPTION_REFRESH,
};

enum { GLASS_TABLES, GLASS_DEMO };

extern const struct param ks480_options[];
