/* Which module the config describes. The adapter and the emulator both go by it. */
#pragma once

#include "protocols/common/charset.h"
#include "protocols/core/protocol.h"

enum crystalfontz_option {
    OPTION_MODEL,
    OPTION_PROBES,
    OPTION_FAN_PULSES,
    OPTION_BYTE_ORDER,
    OPTION_REFRESH
};

enum { CRYSTALFONTZ_MAX_PROBES = 8, CRYSTALFONTZ_FANS = 4 };

enum crystalfontz_family {
    CFA533 = 1 << 0,
    CFA631 = 1 << 1,
    CFA633 = 1 << 2,
    CFA635 = 1 << 3,
};

/* Of the numbers in reports. */
enum crystalfontz_byte_order { ORDER_UNKNOWN, LOW_FIRST, HIGH_FIRST };

struct crystalfontz_module {
    const char *name; /* as it gives it */
    enum crystalfontz_family family;
    unsigned columns, rows;
    const struct charset *charset;
    unsigned max_contrast; /* that every firmware takes */
    unsigned probes, fans, fan_pulses;
    enum crystalfontz_byte_order byte_order;
};

extern const struct param crystalfontz_options[];

struct crystalfontz_module crystalfontz_options_read(const struct setup *setup);
/* The option `model` for the name that a module gives itself, or NULL. */
const char *crystalfontz_model_option(const char *name);
