/* Which module the config describes. The adapter and the emulator both go by it. */
#pragma once

#include "protocols/common/charset.h"
#include "protocols/core/protocol.h"

enum matrixorbital_option {
    OPTION_MODEL,
    OPTION_COLUMNS,
    OPTION_ROWS,
    OPTION_CHARSET,
    OPTION_KEYS,
    OPTION_OUTPUTS,
    OPTION_OUTPUTS_INVERTED,
    OPTION_BRIGHTNESS_INVERTED,
    OPTION_ANSWERS,
    OPTION_REFRESH,
};

enum { MATRIXORBITAL_KEYS = 25, MATRIXORBITAL_MAX_OUTPUTS = 8 };

enum matrixorbital_trait {
    TRAIT_LCD = 1 << 0, /* has a contrast, and a backlight of 256 levels */
    TRAIT_VFD = 1 << 1, /* has four levels of brightness */
    TRAIT_KEYPAD = 1 << 2,
    TRAIT_GENUINE = 1 << 3,
    TRAIT_ADAFRUIT = 1 << 4,
};

struct matrixorbital_module {
    const char *model;
    unsigned traits;
    unsigned columns, rows;
    unsigned outputs;
    bool numbers_outputs; /* the commands of a module with a single one name none */
    bool outputs_inverted, brightness_inverted;
    bool answers;
    const struct charset *charset;
    char key_letters[MATRIXORBITAL_KEYS + 1]; /* in the order of `key_names` */
    char key_names[MATRIXORBITAL_KEYS][MAX_LABEL];
};

extern const struct param matrixorbital_options[];

bool matrixorbital_options_read(const struct setup *setup, struct matrixorbital_module *module,
                                struct problem *problem);
