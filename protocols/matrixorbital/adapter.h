/* What the files of the Matrix Orbital adapter share. */
#pragma once

#include "protocols/common/lcd.h"
#include "protocols/matrixorbital/options.h"

#define MATRIXORBITAL_ANSWER_TIME (100 * MSEC)

/* What has been set. A level of LCD_UNKNOWN has not. */
struct matrixorbital_settings {
    int lit, brightness, contrast, color;
    struct switches outputs;
    bool text_modes, key_modes;
    bool scroll_stopped; /* on the backpack, where that takes a write to EEPROM */
    bool remembering;    /* a native command made the module store every setting */
};

/* What the module still owes. After a time-out it may yet come, and look like keys. */
enum matrixorbital_awaited { AWAITS_NOTHING, AWAITS_TYPE, AWAITS_DATA };

struct matrixorbital {
    struct matrixorbital_module module;
    struct lcd lcd;
    struct matrixorbital_settings set, planned;
    bool overridden; /* a native command may have changed a setting */
    bool greeted;    /* it has answered once, with `module_type` */
    uint8_t module_type;
    enum matrixorbital_awaited awaited;
    bool answer_missed;
    usec_t strays_until; /* answers to questions that timed out may come until then */
    bool booting;
    uint32_t keys_down;
};

/* A native's code also holds the traits that a module needs for it. */
static inline uint8_t matrixorbital_native_command(const struct native *native) {
    return native->code & UINT8_MAX;
}

/* answers.c */

bool matrixorbital_hello_plan(struct matrixorbital *adapter, struct exchange *exchange);
enum verdict matrixorbital_overhear(void *state, struct dialog *dialog);
/* Ends an exchange with a question whose answer confirms it, if the module answers at all. */
bool matrixorbital_confirm(struct matrixorbital *adapter, struct exchange *exchange, usec_t wait,
                           judge_fn *judge);
/* The verdict on such an exchange. */
enum verdict matrixorbital_confirmation_judge(void *state, struct dialog *dialog);

/* draw.c */

/* Forgets the settings, but for those that the backpack keeps in EEPROM. */
void matrixorbital_settings_forget(struct matrixorbital *adapter);
bool matrixorbital_draw_plan(struct matrixorbital *adapter, struct dialog *dialog);

/* guards.c */

bool matrixorbital_guard_check(const struct matrixorbital *adapter, uint8_t command,
                               struct problem *problem);
/* Whether a native job starts with the next function's exchange, which refuses an old module. */
bool matrixorbital_guard_asks(const struct matrixorbital *adapter, const struct job *job);
bool matrixorbital_guard_plan(struct matrixorbital *adapter, struct exchange *exchange);
/* Of harm that cannot be ruled out. */
void matrixorbital_guard_warn(const struct matrixorbital *adapter, struct dialog *dialog);

/* identify.c */

bool matrixorbital_identity_plan(struct exchange *exchange);

/* native_table.c */

extern const struct native matrixorbital_natives[];

/* natives.c */

bool matrixorbital_native_check(const void *state, const struct native *native,
                                const struct value *arguments, struct problem *problem);
bool matrixorbital_native_plan(struct matrixorbital *adapter, struct dialog *dialog);
