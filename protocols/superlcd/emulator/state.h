/* The emulated module's state, for the emulator's files. */
#pragma once

#include "protocols/core/emulation/emulator.h"
#include "protocols/superlcd/options.h"

enum { CHANNELS = 8, MIN_PACKET = 4, MAX_PACKET = 13, MODES = 7 };
enum { GOTO = 0x80, CLEAR = 0x81, START = 0xFF, ACK = 0x06, NAK = 0x15 };

enum {
    QUIRK_THERMOMETER,
    QUIRK_BACKLIGHT,
    QUIRK_SCROLL,
    QUIRK_LINE2_ADDRESS,
    QUIRK_MODE_CLEARS,
    QUIRK_INPUTS_LATCH,
    QUIRK_LATE_STORE_ACK,
    QUIRK_LINE1_ADDRESS,
    QUIRK_ACKS_READS,
    QUIRK_WARM_UP,
};
enum { PART_FITTED, PART_NAK, PART_SILENT };
enum { SCROLL_LATER, SCROLL_AT_ONCE };

/* The text, with its cursor and its two ways of scrolling. */
struct superlcd_screen {
    unsigned columns;
    unsigned rows; /* those that the mode leaves to text */
    unsigned line_addresses[2];
    bool scrolls_at_once;

    uint8_t text[2 * SUPERLCD_MAX_COLUMNS]; /* row by row */
    unsigned cursor;
};

struct mode {
    uint8_t number;
    uint8_t graphs[4][2];
};

struct board {
    struct superlcd_module module;
    uint8_t outside_levels;
    uint16_t analog[CHANNELS];
    int16_t half_degrees;
    struct mode stored_mode;
    uint8_t stored_peak_meter;

    /* Lost with the power. */
    usec_t warm_at;
    struct mode mode;
    struct superlcd_screen screen;
    bool awaits_location;
    uint8_t packet[MAX_PACKET];
    size_t packet_length;
    uint8_t inputs, latch;
    bool backlight;
    uint8_t peak_meter;
    uint16_t peaks[CHANNELS];
};

static inline uint8_t pins_read(const struct board *board) {
    return (board->outside_levels & board->inputs) | (board->latch & ~board->inputs);
}

/* commands.c. `body` is the code and the data. */

/* The module hears nothing until it has answered. */
void superlcd_board_answer(struct emulator *emulator, const uint8_t *body, size_t length);
/* False for a command that earns a NAK. */
bool superlcd_board_obey(struct emulator *emulator, const uint8_t *body, size_t length);

/* glass.c */

/* How many graphs the top and the bottom line have, in each mode. */
extern const uint8_t superlcd_mode_graphs[MODES][2];

void superlcd_board_mode_enter(struct board *board, struct mode mode);
void superlcd_screen_clear(struct superlcd_screen *screen);
/* The screen must have a row. */
void superlcd_screen_print(struct superlcd_screen *screen, uint8_t character);
/* False if the location is outside the text. */
bool superlcd_screen_locate(struct superlcd_screen *screen, unsigned location);
void superlcd_board_look(const struct emulator *emulator, struct glass *glass);
