/* Which module the config describes. The adapter and the emulator both go by it. */
#pragma once

#include "protocols/common/charset.h"
#include "protocols/core/protocol.h"

enum crystalfontz_option { OPTION_MODEL, OPTION_PROBES, OPTION_REFRESH };

enum { CRYSTALFONTZ_MAX_PROBES = 8 };

enum crystalfontz_family {
    CFA533 = 1 << 0,
    CFA631 = 1 << 1,
    CFA633 = 1 << 2,
    CFA635 = 1 << 3,
};

struct crystalfontz_module {
    const char *name; /* as it gives it */
    enum crystalfontz_family family;
    unsigned columns, rows;
    const struct charset *charset;
    unsigned max_contrast;
    unsigned probes;
};

extern const struct param crystalfontz_options[];

struct crystalfontz_module crystalfontz_options_read(const struct setup *setup);
/* The option `model` for the name that a module gives itself, or NULL. */
const char *crystalfontz_model_option(const char *name);
