/* The emulated module's state, for the emulator's files. */
#pragma once

#include "protocols/core/emulation/emulator.h"
#include "protocols/matrixorbital/options.h"

enum { QUIRK_OUTPUT_ON, QUIRK_VFD_BRIGHTEST, QUIRK_MODULE_TYPE, QUIRK_FIRMWARE, QUIRK_LATE_ANSWER };
enum { SCREEN = 160, BANKS = 5, FONT = CHARSET_SLOTS * CHARSET_ROWS, KEY_BUFFER = 10 };

/* What can be made the state after power-on. */
struct defaults {
    bool lit, wraps, scrolls, sends_keys, sends_releases;
    uint8_t brightness, contrast, outputs;
    uint8_t screen[SCREEN];
};

struct board {
    struct matrixorbital_module module;
    struct defaults saved, live;
    uint8_t banks[BANKS][FONT], cgram[FONT], customer_data[16], color[3];
    bool remembers, underline, block;
    bool has_serial_number;
    unsigned cursor, boots, answers;
    unsigned stored_baud; /* 0 after a code that means no rate */
    usec_t ready_at, stored_until;
    uint8_t keys[KEY_BUFFER];
    size_t key_count;
    uint8_t command[2 + SCREEN];
    size_t received;
};

static inline unsigned cell_count(const struct board *board) {
    return board->module.columns * board->module.rows;
}

static inline bool is_adafruit(const struct board *board) {
    return board->module.traits & TRAIT_ADAFRUIT;
}

static inline bool is_old(const struct emulator *emulator) {
    return emulator_quirk(emulator, QUIRK_FIRMWARE) && !is_adafruit(emulator->state);
}

/* commands.c */

/* Nothing leaves a module whose Tx is not connected. */
void matrixorbital_board_answer(struct emulator *emulator, const uint8_t *bytes, size_t length);
void matrixorbital_board_text_take(struct board *board, uint8_t byte);
void matrixorbital_board_obey(struct emulator *emulator, uint8_t code, const uint8_t *arguments);
