/* What the emulated module does for text and for each command. */
#include <string.h>

#include "protocols/core/emulation/cable.h"
#include "protocols/matrixorbital/emulator/state.h"

static void cursor_move(struct board *board, int cells) {
    board->cursor = (board->cursor + cell_count(board) + cells) % cell_count(board);
}

static void print(struct board *board, uint8_t code) {
    unsigned columns = board->module.columns, cells = cell_count(board);
    uint8_t *screen = board->live.screen;
    screen[board->cursor] = code;
    if (board->cursor == cells - 1 && board->live.scrolls && board->live.wraps) {
        memmove(screen, screen + columns, cells - columns);
        memset(screen + cells - columns, ' ', columns);
        board->cursor = cells - columns;
        return;
    }
    cursor_move(board, 1);
    if (!board->live.wraps && board->cursor % columns == 0)
        cursor_move(board, (int)columns);
}

static void screen_clear(struct board *board) {
    memset(board->live.screen, ' ', SCREEN);
    board->cursor = 0;
}

void matrixorbital_board_text_take(struct board *board, uint8_t byte) {
    unsigned column = board->cursor % board->module.columns;
    if (byte == '\b') {
        cursor_move(board, -1);
        board->live.screen[board->cursor] = ' ';
    } else if (byte == '\f') {
        screen_clear(board);
    } else if (byte == '\r' || byte == '\n') {
        cursor_move(board, (int)((byte == '\n' ? board->module.columns : 0) - column));
    } else {
        print(board, byte);
    }
}

static void cursor_place(struct board *board, uint8_t column, uint8_t row) {
    board->cursor =
        ((uint8_t)(row - 1) * board->module.columns + (uint8_t)(column - 1)) % cell_count(board);
}

static void bars_load(struct board *board) {
    for (unsigned slot = 0; slot < CHARSET_SLOTS; slot++)
        memset(board->cgram + slot * CHARSET_ROWS, 0x3E0 >> (slot % 5 + 1) & 0x1F, CHARSET_ROWS);
}

static void bar_draw(struct board *board, const uint8_t *arguments) {
    cursor_place(board, arguments[0], arguments[1]);
    for (int dots = arguments[3]; dots > 0; dots -= 5) {
        board->live.screen[board->cursor] = MIN(dots, 5) - 1;
        cursor_move(board, arguments[2] ? -1 : 1);
    }
}

/* Large digits and vertical bars are not drawn: they only spoil the font and the screen. */
static void drawing_command_run(struct board *board, uint8_t code, const uint8_t *arguments) {
    if (code == 'X')
        screen_clear(board);
    else if (code == 'G')
        cursor_place(board, arguments[0], arguments[1]);
    else if (code == 'H')
        board->cursor = 0;
    else if (code == 'L' || code == 'M')
        cursor_move(board, code == 'M' ? 1 : -1);
    else if (code == 'J' || code == 'K')
        board->underline = code == 'J';
    else if (code == 'S' || code == 'T')
        board->block = code == 'S';
    else if (code == 'N')
        memcpy(board->cgram + arguments[0] % CHARSET_SLOTS * CHARSET_ROWS, arguments + 1, 8);
    else if (code == 0xC0)
        memcpy(board->cgram, board->banks[arguments[0] % BANKS], FONT);
    else if (strchr("hmnsv", code))
        bars_load(board);
    else if (code == '|')
        bar_draw(board, arguments);
    else if (strchr("#=o", code))
        board->live.screen[arguments[0] % cell_count(board)] = 0;
}

static uint8_t with_output(uint8_t outputs, unsigned number, bool on) {
    if (number < 1 || number > MATRIXORBITAL_MAX_OUTPUTS)
        return outputs;
    return on ? outputs | 1U << (number - 1) : outputs & ~(1U << (number - 1));
}

/* Applies a command to the live or the saved state. False if it is not one that can be saved. */
static bool mode_apply(const struct emulator *emulator, struct defaults *modes, uint8_t code,
                       uint8_t argument) {
    const struct board *board = emulator->state;
    bool vfd = board->module.traits & TRAIT_VFD;
    unsigned level = argument % 4;
    if (code == 'B' || code == 'F')
        modes->lit = code == 'B';
    else if (code == 'C' || code == 'D')
        modes->wraps = code == 'C' || is_adafruit(board);
    else if (code == 'Q' || code == 'R')
        modes->scrolls = code == 'Q';
    else if (code == 'A' || code == 'O')
        modes->sends_keys = code == 'A';
    else if (code == '~' || code == '`')
        modes->sends_releases = code == '~' && argument;
    else if (code == 0x98 || code == 0x99)
        modes->brightness = argument;
    else if (code == 'Y' || (code == 0x91 && vfd))
        modes->brightness =
            64 * (emulator_quirk(emulator, QUIRK_VFD_BRIGHTEST) ? level + 1 : 4 - level) - 1;
    else if (code == 'P' || code == 0x91)
        modes->contrast = argument;
    else
        return false;
    return true;
}

static void mode_command_run(struct emulator *emulator, uint8_t code, uint8_t argument) {
    struct board *board = emulator->state;
    struct defaults before = board->saved;
    bool saves = board->remembers || code == 0x98 || code == 0x91;
    if (!mode_apply(emulator, &board->live, code, argument))
        return;
    if (is_adafruit(board))
        saves = !strchr("BFCD", code);
    if (!saves)
        return;
    mode_apply(emulator, &board->saved, code, argument);
    /* The backpack compares before it writes, except for the scroll mode. */
    if (!is_adafruit(board) || code == 'Q' || code == 'R' ||
        before.brightness != board->saved.brightness || before.contrast != board->saved.contrast)
        emulator->stores++;
    if (is_adafruit(board) && (code == 0x98 || code == 0x99))
        board->live.lit = true;
}

static unsigned baud_of(const struct emulator *emulator, uint8_t code) {
    static const unsigned old[256] = {[0xFF] = 1200, [0x81] = 2400, [0x20] = 9600, [0x0F] = 19200};
    static const unsigned new[256] = {
        [0x53] = 1200,  [0x29] = 2400,  [0xCF] = 4800,  [0x67] = 9600,  [0x33] = 19200,
        [0x22] = 28800, [0x19] = 38400, [0x10] = 57600, [0x08] = 115200};
    return is_old(emulator) ? old[code] : new[code];
}

/* It can be set only once. */
static void serial_number_set(struct emulator *emulator, const uint8_t *number) {
    struct board *board = emulator->state;
    if (!board->has_serial_number)
        memcpy(board->customer_data, number, 2);
    board->has_serial_number = true;
    matrixorbital_board_answer(emulator, board->customer_data, 2);
}

/* It lights the backlight too, and compares before it writes. */
static void color_set(struct emulator *emulator, const uint8_t *color) {
    struct board *board = emulator->state;
    emulator->stores += memcmp(board->color, color, sizeof board->color) != 0;
    memcpy(board->color, color, sizeof board->color);
    board->live.lit = true;
}

static void store_command_run(struct emulator *emulator, uint8_t code, const uint8_t *arguments) {
    struct board *board = emulator->state;
    if (code == '@')
        memcpy(board->saved.screen, arguments, cell_count(board));
    else if (code == '9')
        board->stored_baud = baud_of(emulator, arguments[0]);
    else if (code == '4' && is_old(emulator))
        serial_number_set(emulator, arguments);
    else if (code == '4')
        memcpy(board->customer_data, arguments, sizeof board->customer_data);
    else if (code == 0xC1)
        memcpy(&board->banks[arguments[0] % BANKS][arguments[1] % 8 * 8], arguments + 2, 8);
    else if (code == 0xC2)
        memcpy(&board->banks[0][arguments[0] % 8 * 8], arguments + 1, 8);
    else if (code == 0xC3)
        board->saved.outputs = with_output(board->saved.outputs, arguments[0], arguments[1]);
    else if (!strchr("3\xCB\xD1\xD5", code))
        return;
    emulator->stores++;
}

static uint8_t key_pop(struct board *board) {
    if (board->key_count == 0)
        return 0;
    uint8_t key = board->keys[0];
    memmove(board->keys, board->keys + 1, --board->key_count);
    return key | (board->key_count ? 0x80 : 0);
}

void matrixorbital_board_answer(struct emulator *emulator, const uint8_t *bytes, size_t length) {
    struct board *board = emulator->state;
    usec_t delay = ++board->answers % 16 ? 0 : emulator_quirk(emulator, QUIRK_LATE_ANSWER) * MSEC;
    if (board->module.answers)
        cable_answer(emulator->cable, emulator->now + delay, bytes, length);
}

static void other_command_run(struct emulator *emulator, uint8_t code, const uint8_t *arguments) {
    struct board *board = emulator->state;
    if (code == '5')
        matrixorbital_board_answer(emulator, board->customer_data,
                                   is_old(emulator) ? 2 : sizeof board->customer_data);
    else if (code == '6')
        matrixorbital_board_answer(emulator, (const uint8_t[]){0x58}, 1);
    else if (code == '7')
        matrixorbital_board_answer(
            emulator, (const uint8_t[]){emulator_quirk(emulator, QUIRK_MODULE_TYPE)}, 1);
    else if (code == '&')
        matrixorbital_board_answer(emulator, (const uint8_t[]){key_pop(board)}, 1);
    else if (code == 'E')
        board->key_count = 0;
    else if (code == 0xD0)
        color_set(emulator, arguments);
    else if (code == 0x93)
        board->remembers = arguments[0];
    else if (code == 'V' || code == 'W')
        board->live.outputs =
            with_output(board->live.outputs, board->module.numbers_outputs ? arguments[0] : 1,
                        (code == 'V') == emulator_quirk(emulator, QUIRK_OUTPUT_ON));
}

void matrixorbital_board_obey(struct emulator *emulator, uint8_t code, const uint8_t *arguments) {
    drawing_command_run(emulator->state, code, arguments);
    mode_command_run(emulator, code, arguments[0]);
    store_command_run(emulator, code, arguments);
    other_command_run(emulator, code, arguments);
}
