/* What the files of the HT16K33 adapter share. */
#pragma once

#include "protocols/ht16k33/options.h"

/* Each starts a transfer of its own, and takes its argument in the low four bits. */
enum ht16k33_command {
    HT_RAM = 0x00,
    HT_SYSTEM = 0x20,
    HT_KEYS = 0x40,
    HT_INTERRUPT = 0x60,
    HT_DISPLAY = 0x80,
    HT_ROW_15 = 0xA0,
    HT_DIMMING = 0xE0,
};

enum { RAM_SIZE = 16, KEY_BYTES = 2 * KEY_SCANS, DUTY_STEPS = 16 };

/* The registers that cannot be read, in the order of starting up. The RAM comes after the first. */
enum ht16k33_control { CONTROL_SYSTEM, CONTROL_ROW_15, CONTROL_DIMMING, CONTROL_DISPLAY, CONTROLS };

struct ht16k33 {
    struct ht16k33_board board;
    uint8_t ram[RAM_SIZE];
    bool ram_known;
    /* Each as its command, or 0. They differ after a native command. */
    uint8_t asked[CONTROLS], sent[CONTROLS];
    bool drawn;              /* since the last check, and not by a repaint */
    uint8_t keys[KEY_BYTES]; /* as last read */
};

/* draw.c */
bool ht16k33_draw_plan(struct ht16k33 *adapter, struct dialog *dialog);
bool ht16k33_check_plan(struct ht16k33 *adapter, struct dialog *dialog);

/* natives.c */
extern const struct native ht16k33_natives[];
bool ht16k33_native_plan(struct ht16k33 *adapter, struct dialog *dialog);
