/* The emulated module's state, for the emulator's files. */
#pragma once

#include "protocols/core/emulation/emulator.h"
#include "protocols/crystalfontz/options.h"

enum {
    QUIRK_PROBES,
    QUIRK_FIRMWARE,
    QUIRK_NO_PROBE,
    QUIRK_PROBE_CRC,
    QUIRK_TOP_CONTRAST,
    QUIRK_BYTE_ORDER,
    QUIRK_COOLING_BOARD,
    QUIRK_FAN_ANSWERS,
    QUIRK_SUCCESSOR
};
enum { COMMANDS = 36, MAX_DATA = 22, PINS = 13 };

/* What command 4 stores. */
struct boot_state {
    uint8_t screen[4][32], cgram[CHARSET_SLOTS * CHARSET_ROWS];
    uint8_t cursor_style, contrast, backlight, press_mask, release_mask;
    uint8_t pins[PINS], fans[5], overlays;
};

struct board {
    struct crystalfontz_module module;
    struct boot_state saved, live;
    uint8_t flash[16];
    double celsius[CRYSTALFONTZ_MAX_PROBES];
    double rpm[CRYSTALFONTZ_FANS];
    uint8_t reporting, fan_reporting, keys[3];
    unsigned boots, host_pulses;
    usec_t ready_at;
    uint8_t input[4 + MAX_DATA];
    size_t received;
};

struct reply {
    uint8_t command;
    uint8_t data[MAX_DATA];
    size_t length;
};

/* reports.c */

void crystalfontz_board_send(struct emulator *emulator, uint8_t type, const uint8_t *data,
                             size_t length);
uint16_t crystalfontz_board_checksum(const uint8_t *bytes, size_t length);
/* Fans report twice a second, and probes once. */
void crystalfontz_board_plan_reports(struct emulator *emulator);
void crystalfontz_board_report(struct emulator *emulator);

/* commands.c */

void crystalfontz_board_restart(struct emulator *emulator);
/* False if the module refuses the command. */
bool crystalfontz_board_obey(struct emulator *emulator, uint8_t command, const uint8_t *data,
                             size_t length, struct reply *reply);
