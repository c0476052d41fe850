/* The config keys. */
#pragma once

#include "protocols/core/protocol.h"

enum bifc_option { OPTION_COLUMNS, OPTION_REFRESH };

extern const struct param bifc_options[];
