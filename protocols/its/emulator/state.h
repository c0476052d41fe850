/* The emulated controller's state, for the emulator's files. */
#pragma once

#include "protocols/core/emulation/emulator.h"
#include "protocols/its/line_map.h"
#include "protocols/its/options.h"

enum {
    BOARD_FONT_SIZE = 1024,
    BOARD_FULL_PWM = 0x62,
    BOARD_LAST_ADDRESS = ITS_BANK_SIZE - 1,
    BOARD_BLANK_DIGIT = 0x11,
};

enum board_status { BOARD_COUNTS_DOWN = 0x04, BOARD_POWER_LED = 0x20, BOARD_LITERAL = 0x80 };

enum board_quirk {
    QUIRK_SEGMENT_ORDER,
    QUIRK_INVERTED,
    QUIRK_HOOKED_SEVEN,
    QUIRK_STORES_CODES,
    QUIRK_CLEARS_TO_ZERO,
    QUIRK_LITERAL,
    QUIRK_DECREMENT,
    QUIRK_STATUS_ANSWER,
    QUIRK_EXCLAIMS,
    QUIRK_QUICK_QUERY,
    QUIRK_SLOW_QUERY,
    QUIRK_QUERY_RESTARTS,
    QUIRK_BLOCK_WAITS,
    QUIRK_NUMBER_FORMAT,
    QUIRK_BUFFER,
    QUIRK_LONG_17SEG,
    QUIRK_POINTER_IS_ADDRESS,
    QUIRK_POINTER_FROM_ONE,
    QUIRK_POINTER_IN_BYTES,
    QUIRK_LONG_FONT,
    QUIRK_INTERFACE,
    QUIRK_BOOT_TIME,
};

struct board_buffer {
    unsigned start, groups; /* no groups: no buffer */
    unsigned mode;          /* 1, 2, 3: 14, 16, 17 segments */
};

struct board_bank {
    uint8_t memory[ITS_BANK_SIZE];
    bool coded[ITS_BANK_SIZE]; /* holds a digit's code, not its segments */
    unsigned digit, indicator; /* the pointers */
    unsigned last_digit, last_indicator;
    struct board_buffer buffer; /* non-volatile */
};

enum board_input { INPUT_IDLE, INPUT_COMMAND, INPUT_STRING, INPUT_BLOCK, INPUT_FONT };

struct board {
    bool multidrop; /* an MCA2X16 */
    struct its_line_map line_map;
    double light, volts[2];

    uint8_t saved_status, saved_pwm;
    uint8_t font[BOARD_FONT_SIZE];

    struct board_bank banks[ITS_BANKS];
    uint8_t status, pwm;
    bool selected;
    usec_t awake_at;
    unsigned restarts, queries;

    enum board_input input;
    uint8_t received[BOARD_FONT_SIZE + 2];
    size_t length;
    unsigned block_address;
    usec_t last_byte_at;
    uint32_t overheard; /* the last bytes, while not selected */
};

/* board.c */

bool its_board_on_bus(const struct emulator *emulator);
/* The board is deaf until the last byte has left. */
void its_board_answer(struct emulator *emulator, const uint8_t *bytes, size_t length);
/* A message, by its letter. */
void its_board_say(struct emulator *emulator, char letter);
/*
 * What a host sends meanwhile is held against it only if it could know better: if the restart is
 * `foreseen`, and a banner will end it.
 */
void its_board_restart(struct emulator *emulator, bool foreseen);

/* commands.c: each acts on `board.received`. */

/* Carries the command out if it is complete. */
void its_board_command_try(struct emulator *emulator);
/* How long the command waits for its next byte, and what happens when none comes. */
usec_t its_board_patience(const struct emulator *emulator);
void its_board_time_out(struct emulator *emulator);
void its_board_block_byte_take(struct emulator *emulator, uint8_t byte);
void its_board_font_take(struct emulator *emulator);

/* glass.c: from strings to memory, and from memory to light. */

void its_board_font_build(struct board *board);
void its_board_clear(struct emulator *emulator);
/* Writes to the selected banks. */
void its_board_store(struct board *board, unsigned address, uint8_t byte);
unsigned its_board_buffer_length(const struct emulator *emulator, struct board_buffer buffer);
bool its_board_buffer_has(const struct emulator *emulator, struct board_buffer buffer,
                          unsigned address);
/* The buffer that the line's indicators are wired for. */
struct board_buffer its_board_buffer_of(const struct its_line *line);
void its_board_string_byte_take(struct emulator *emulator, uint8_t byte);
void its_board_look(const struct emulator *emulator, struct glass *glass);
