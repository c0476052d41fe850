/* What the files of the Matrix Orbital adapter share. */
#pragma once

#include "protocols/common/lcd.h"
#include "protocols/matrixorbital/options.h"

#define MATRIXORBITAL_ANSWER_TIME (100 * MSEC)

/* What has been set. A level of LCD_UNKNOWN has not. */
struct matrixorbital_settings {
    int lit, brightness, contrast;
    struct switches outputs;
    bool text_modes, key_modes;
    bool scroll_stopped; /* on the backpack, where that takes a write to EEPROM */
    bool remembering;    /* a native command made the module store every setting */
};

struct matrixorbital {
    struct matrixorbital_module module;
    struct lcd lcd;
    struct matrixorbital_settings set, planned;
    bool overridden; /* a native command may have changed a setting */
    bool greeted;    /* it has answered once, with `module_type` */
    uint8_t module_type;
    bool booting;
    uint32_t keys_down;
};

/* answers.c */

bool matrixorbital_hello_plan(struct matrixorbital *adapter, struct exchange *exchange);
enum verdict matrixorbital_overhear(void *state, struct dialog *dialog);
/* Ends an exchange with a question whose answer confirms it, if the module answers at all. */
bool matrixorbital_confirm(const struct matrixorbital *adapter, struct exchange *exchange,
                           usec_t wait, judge_fn *judge);
/* The verdict on such an exchange. */
enum verdict matrixorbital_confirmation_judge(void *state, struct dialog *dialog);

/* draw.c */

/* Forgets the settings, but for those that the backpack keeps in EEPROM. */
void matrixorbital_settings_forget(struct matrixorbital *adapter);
bool matrixorbital_draw_plan(struct matrixorbital *adapter, struct dialog *dialog);

/* identify.c */

bool matrixorbital_identity_plan(struct exchange *exchange);

/* natives.c */

extern const struct native matrixorbital_natives[];
bool matrixorbital_native_check(const void *state, const struct native *native,
                                const struct value *arguments, struct problem *problem);
bool matrixorbital_native_plan(struct matrixorbital *adapter, struct dialog *dialog);
