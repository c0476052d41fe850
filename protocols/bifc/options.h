/* The config keys. */
#pragma once

#include "protocols/core/protocol.h"

enum bifc_option { OPTION_COLUMNS, OPTION_LINES, OPTION_REFRESH = OPTION_LINES + MAX_LINES };

extern const struct param bifc_options[];
